/* post probe and post surface: the fields and the surface's height at given points. */
#include "base/list.h"
#include "base/memory.h"
#include "base/vector.h"
#include "post/post.h"
#include "post/snapshot.h"

#include <string.h>

enum { LINE_POINTS = 101, MOST_LINE_POINTS = 1000000, NEWTON_STEPS = 20 };
/* A quadratic face misses a circle by a thousandth of its length when eight go round. A point that is
 * outside by less than this part of the cell's diagonal is taken to be on the boundary. */
static const double BOUNDARY_SLACK = 2e-3;
/* Nearer than this to a face of the element, a place is on it. */
static const double FACE_SLACK = 1e-7;

typedef struct {
    double x[3];
    int dim;
    bool on_line, found;
} Station;

typedef struct {
    Station *stations;
    int count;
    bool all, extra;
    const char *missing; /* what is said of a point that is not found */
} Survey;

static bool add_line(Survey *survey, const char *text, int count, Error *error)
{
    double from[3], to[3];
    const int dim = numbers_parse(text, ':', from, 3);
    if (!dim || numbers_parse(strchr(text, ':') + 1, 0, to, 3) != dim)
        return fail_input(error, "--line takes two points, such as 0,0.5:1,0.5, not '%s'", text);
    for (int k = 0; k < count; k++) {
        Station station = {.dim = dim, .on_line = true};
        for (int i = 0; i < dim; i++)
            station.x[i] = k == count - 1 ? to[i] : from[i] + (to[i] - from[i]) * k / (count - 1);
        APPEND(survey->stations, survey->count, station);
    }
    return true;
}

static bool survey_parse(Survey *survey, const Arguments *arguments, Error *error)
{
    survey->all = arguments_count(arguments, "all") > 0;
    survey->extra = arguments_count(arguments, "extra") > 0;
    for (int i = 0; i < arguments_count(arguments, "at"); i++) {
        const char *text = arguments_nth(arguments, "at", i);
        Station station = {0};
        if (!(station.dim = numbers_parse(text, 0, station.x, 3)))
            return fail_input(error, "--at takes a point's coordinates, parted by commas, not '%s'", text);
        APPEND(survey->stations, survey->count, station);
    }
    int count = LINE_POINTS;
    bool ok = option_count(arguments, "count", 2, MOST_LINE_POINTS, &count, error);
    for (int i = 0; ok && i < arguments_count(arguments, "line"); i++)
        ok = add_line(survey, arguments_nth(arguments, "line", i), count, error);
    return ok;
}

static bool survey_check_dimension(const Survey *survey, int dim, Error *error)
{
    for (int i = 0; i < survey->count; i++)
        if (survey->stations[i].dim != dim)
            return fail_input(error, "a point has %d coordinate%s, but here it needs %d: %.*s",
                              survey->stations[i].dim, survey->stations[i].dim == 1 ? "" : "s", dim,
                              2 * dim - 1, "X,Y,Z");
    return true;
}

/* A line may cross a body, and a body may pass over a point; but each point of --at must be found once. */
static bool survey_finish(void *context, Error *error)
{
    const Survey *survey = context;
    bool any = !survey->count;
    for (int i = 0; i < survey->count; i++) {
        const Station *station = &survey->stations[i];
        any |= station->found;
        if (station->found || station->on_line)
            continue;
        const char *when = survey->all ? " in every stored frame" : "";
        return station->dim == 1
                   ? fail_input(error, "x = %g is %s%s", station->x[0], survey->missing, when)
                   : fail_input(error, "the point %s is %s%s", place_name(station->dim, station->x).text,
                                survey->missing, when);
    }
    return any || fail_input(error, "the whole line is %s", survey->missing);
}

/* Rows of t, the station, and `width` values, which are NaN where it was not found. */
static bool survey_rows(Survey *survey, double time, const char *const *names, int width,
                        const double *values, Table *table, Error *error)
{
    for (int i = 0; i < survey->count; i++)
        survey->stations[i].found |= !isnan(values[(long)i * width]);
    bool ok = survey->all || survey_finish(survey, error);
    for (int i = 0; ok && i < survey->count; i++) {
        table_number(table, "t", time);
        table_vector(table, "xyz", survey->stations[i].dim, survey->stations[i].x);
        for (int k = 0; k < width; k++)
            if (names[k])
                table_optional(table, names[k], values[(long)i * width + k]);
        ok = table_end_row(table, error);
    }
    return ok;
}

/* The node in the middle of the corner, edge, face or cell that a place is on. */
static int node_of_place(const Mesh *mesh, const Location *location)
{
    int index = 0;
    for (int a = 0; a < mesh->dim; a++) {
        const double place = location->place[a];
        index += element_nodes(a) * (1 + (place > 1 - FACE_SLACK) - (place < FACE_SLACK - 1));
    }
    return mesh_cell(mesh, location->cell)[index];
}

/* The mean of the pressures of the cells that touch the place. */
static double shared_pressure(const Snapshot *snapshot, const Location *location, const Basis *basis)
{
    const Mesh *mesh = &snapshot->mesh;
    const int node = node_of_place(mesh, location), nodes = element_nodes(mesh->dim);
    Point point;
    cell_point(mesh, location->cell, basis, &point);
    if (node == mesh_cell(mesh, location->cell)[nodes / 2])
        return point_pressure(mesh, &point, snapshot->pressure);
    double mean = 0;
    for (long i = 0, seen = 0; i < (long)mesh->cell_count * nodes; i++)
        if (mesh->cells[i] == node) {
            point.cell = (int)(i / nodes);
            mean += (point_pressure(mesh, &point, snapshot->pressure) - mean) / (double)++seen;
        }
    return mean;
}

static void probe_point(Snapshot *snapshot, const double *x, double values[FIELD_COUNT])
{
    const Mesh *mesh = &snapshot->mesh;
    const Location location = locator_find(snapshot_locator(snapshot), x);
    const int *nodes = mesh_cell(mesh, location.cell);
    const double diagonal = vector_distance(mesh->dim, mesh_node(mesh, nodes[0]),
                                            mesh_node(mesh, nodes[element_nodes(mesh->dim) - 1]));
    for (int k = 0; k < FIELD_COUNT; k++)
        values[k] = NAN;
    if (!(location.outside <= BOUNDARY_SLACK * diagonal))
        return;
    Basis basis;
    element_basis(mesh->dim, location.place, &basis);
    snapshot_sample(snapshot, location.cell, &basis, values);
    const double pressure = shared_pressure(snapshot, &location, &basis);
    values[FIELD_DYNAMIC] += pressure - values[FIELD_PRESSURE];
    values[FIELD_PRESSURE] = pressure;
}

static bool probe_rows(void *context, Snapshot *snapshot, Table *table, Error *error)
{
    Survey *survey = context;
    const int dim = snapshot->mesh.dim;
    if (!snapshot_require_fields(snapshot, error) || !survey_check_dimension(survey, dim, error))
        return false;
    const char *const names[FIELD_COUNT] = {[FIELD_U] = "u",
                                            [FIELD_V] = "v",
                                            [FIELD_W] = dim == 3 ? "w" : NULL,
                                            [FIELD_PRESSURE] = "p",
                                            [FIELD_DYNAMIC] = survey->extra ? "dynamic" : NULL,
                                            [FIELD_VORTICITY] = survey->extra ? "vorticity" : NULL};
    double *values = NEW(double, (long)survey->count *FIELD_COUNT);
    for (int i = 0; i < survey->count; i++)
        probe_point(snapshot, survey->stations[i].x, values + (long)i * FIELD_COUNT);
    const bool ok = survey_rows(survey, snapshot->time, names, FIELD_COUNT, values, table, error);
    free(values);
    return ok;
}

bool post_probe(const Arguments *arguments, Error *error)
{
    Survey survey = {.missing = "outside the fluid (beyond its boundary, or in a body)"};
    const bool ok =
        survey_parse(&survey, arguments, error) &&
        (survey.count || fail_input(error, "give a point with --at X,Y, or a line with --line FROM:TO")) &&
        snapshots_tabulate(arguments, (Tabulation){probe_rows, survey_finish, &survey, false}, error);
    free(survey.stations);
    return ok;
}

/* One Newton step towards the place on a face, whose nodes lie at `plan`, that is over x. The place stays in
 * the element. Returns how far from x it was. A line's Jacobian is padded with the identity. */
static double approach(int dim, double plan[MOST_FACE_NODES][2], const double *x, double place[2],
                       Basis *basis)
{
    double miss[2] = {0}, slope[2][2] = {{0, 0}, {0, dim == 1}};
    element_basis(dim, place, basis);
    for (int n = 0; n < element_nodes(dim); n++)
        for (int i = 0; i < dim; i++) {
            miss[i] += basis->value[n] * (plan[n][i] - x[i]);
            for (int a = 0; a < dim; a++)
                slope[i][a] += basis->slope[a][n] * (plan[n][i] - x[i]);
        }
    const double determinant = slope[0][0] * slope[1][1] - slope[0][1] * slope[1][0];
    for (int a = 0; a < dim; a++) {
        const double step = (slope[1 - a][1 - a] * miss[a] - slope[a][1 - a] * miss[1 - a]) / determinant;
        place[a] = fmax(-1, fmin(1, place[a] - step));
    }
    return vector_norm(dim, miss);
}

/* The height at the face's place nearest to x; *miss is that distance over the face's diagonal. */
static double height_on_face(const Domain *domain, const Face *face, const double *heights, const double *x,
                             double *miss)
{
    const int dim = domain->mesh.dim - 1, nodes = element_nodes(dim);
    double plan[MOST_FACE_NODES][2] = {{0}}, place[2] = {0}, height = 0;
    for (int n = 0; n < nodes; n++)
        vector_copy(dim, mesh_node(&domain->mesh, mesh_face_node(&domain->mesh, face, n)), plan[n]);
    const double diagonal = vector_distance(2, plan[0], plan[nodes - 1]);
    *miss = INFINITY;
    if (vector_distance(dim, plan[nodes / 2], x) > 4 * diagonal)
        return NAN;
    Basis basis;
    for (int step = 0; step < NEWTON_STEPS; step++)
        *miss = approach(dim, plan, x, place, &basis) / diagonal;
    for (int n = 0; n < nodes; n++)
        height += basis.value[n] * heights[domain->surface_index[mesh_face_node(&domain->mesh, face, n)]];
    return height;
}

/* NaN where there is no surface. */
static double height_at(const Domain *domain, const double *heights, const double *x)
{
    double least = BOUNDARY_SLACK, best = NAN;
    for (int f = 0; f < domain->mesh.face_count; f++) {
        const Face *face = &domain->mesh.faces[f];
        if (domain_role(domain, face)->type != BOUNDARY_SURFACE)
            continue;
        double miss = INFINITY;
        const double height = height_on_face(domain, face, heights, x, &miss);
        if (miss < least) {
            least = miss;
            best = height;
        }
    }
    return best;
}

/* Rows of x, y and height. */
static int compare_places(const void *left, const void *right)
{
    const double *a = left, *b = right;
    const int i = a[0] == b[0];
    return (a[i] > b[i]) - (a[i] < b[i]);
}

static bool profile_rows(const Snapshot *snapshot, const double *heights, Table *table, Error *error)
{
    const Domain *domain = &snapshot->domain;
    double(*rows)[3] = memory_new((size_t)domain->surface_count, sizeof *rows);
    for (int i = 0; i < domain->surface_count; i++) {
        vector_copy(domain->mesh.dim - 1, mesh_node(&domain->mesh, domain->surface_nodes[i]), rows[i]);
        rows[i][2] = heights[i];
    }
    qsort(rows, (size_t)domain->surface_count, sizeof *rows, compare_places);
    bool ok = true;
    for (int i = 0; ok && i < domain->surface_count; i++) {
        table_number(table, "t", snapshot->time);
        table_vector(table, "xy", domain->mesh.dim - 1, rows[i]);
        table_number(table, "h", rows[i][2]);
        ok = table_end_row(table, error);
    }
    free(rows);
    return ok;
}

static bool surface_rows(void *context, Snapshot *snapshot, Table *table, Error *error)
{
    Survey *survey = context;
    const Domain *domain = &snapshot->domain;
    if (!snapshot_require_case(snapshot, error))
        return false;
    if (!domain->surface_count)
        return fail_input(error, "the case has no free surface: no boundary has type = surface");
    const double *heights =
        frame_reals(snapshot->frame, "surface.height", EXTENT(domain->surface_count), error);
    if (!heights || !survey_check_dimension(survey, domain->mesh.dim - 1, error))
        return false;
    if (!vector_finite(domain->surface_count, heights))
        return fail_compute(error,
                            "the surface at t = %g holds NaN or infinity; check the stage that made it",
                            snapshot->time);
    if (!survey->count)
        return profile_rows(snapshot, heights, table, error);
    double *values = NEW(double, survey->count);
    for (int i = 0; i < survey->count; i++)
        values[i] = height_at(domain, heights, survey->stations[i].x);
    const bool ok = survey_rows(survey, snapshot->time, (const char *const[]){"h"}, 1, values, table, error);
    free(values);
    return ok;
}

bool post_surface(const Arguments *arguments, Error *error)
{
    Survey survey = {.missing = "outside the free surface"};
    const bool ok =
        survey_parse(&survey, arguments, error) &&
        snapshots_tabulate(arguments, (Tabulation){surface_rows, survey_finish, &survey, false}, error);
    free(survey.stations);
    return ok;
}
