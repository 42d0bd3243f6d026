/* post surface: the free surface's height, at given points or at its own nodes. */
#include "base/memory.h"
#include "base/vector.h"
#include "frame/arrays.h"
#include "post/post.h"
#include "post/sample_points.h"
#include "post/tabulate.h"

enum { NEWTON_STEPS = 20 };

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
    SamplePoints *survey = context;
    const Domain *domain = &snapshot->domain;
    if (!snapshot_require_surface(snapshot, error))
        return false;
    const double *heights =
        frame_reals(snapshot->frame, FRAME_SURFACE_HEIGHT, EXTENT(domain->surface_count), error);
    if (!heights || !sample_points_check_dimension(survey, domain->mesh.dim - 1, error))
        return false;
    if (!vector_finite(domain->surface_count, heights))
        return fail_as(error, FAILURE_NOT_FINITE,
                       "the surface at t = %g holds NaN or infinity; check the stage that made it",
                       snapshot->time);
    if (!survey->count)
        return profile_rows(snapshot, heights, table, error);
    double *values = NEW(double, survey->count);
    for (int i = 0; i < survey->count; i++)
        values[i] = height_at(domain, heights, survey->stations[i].x);
    const bool ok =
        sample_points_rows(survey, snapshot->time, (const char *const[]){"h"}, 1, values, table, error);
    free(values);
    return ok;
}

bool post_surface(const Arguments *arguments, Error *error)
{
    SamplePoints survey = {.missing = "outside the free surface"};
    const bool ok = sample_points_parse(&survey, arguments, error) &&
                    snapshots_tabulate(
                        arguments, (Tabulation){surface_rows, sample_points_finish, &survey, false}, error);
    free(survey.stations);
    return ok;
}
