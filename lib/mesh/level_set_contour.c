/* Works in three steps. Marching squares gives a polygon for each loop. Its edges are then bisected wherever
 * it turns, which makes it follow the smooth parts closely and converge on each corner. Last, the arcs
 * between the corners are divided evenly into quadratic segments, with that polygon as a guide. */
#include "mesh/level_set_contour.h"

#include "base/list.h"
#include "base/vector.h"

enum { MOST_SAMPLES = 4000000, MOST_VERTICES = 2000000, MOST_SWEEPS = 200, UNCLAIMED = -1 };

/* The polygon is refined until it turns by less than this at each vertex, in radians. A vertex at which it
 * still turns by more is a corner. */
static const double SMOOTH_TURN = 0.02;
/* The most that a segment's middle may stand off its chord, as a fraction of the chord. */
static const double MOST_DEVIATION = 0.05;
/* The first sample lies this many cells before the box. The fractions keep samples off the lines, such as
 * x = 0.5 and y = x, that a condition is likely to name. */
static const double GRID_OFFSET[2] = {1.4142136, 1.5772157};

typedef struct {
    const Expression *condition;
    const double *low, *high;
    double spacing, tolerance;
    double resolution; /* the least distance that rounding leaves meaningful */
    double shortest;   /* no segment is divided below this length, and corners as close are merged */
    int nodes[2];      /* the samples along each axis. A cell has the index of its lower left sample */
    bool *inside;      /* at each sample */
    int *claims;       /* for each cell, the cell whose stretch of the polygon may enter it, or UNCLAIMED */
    bool failed;       /* the condition was not finite somewhere, and `error` says where */
    Error *error;
} ContourGrid;

/* A vertex of a polygon, and the edge that leaves it. */
typedef struct {
    double at[2];
    int cell;   /* the cell in which marching squares found this stretch */
    bool final; /* the edge cannot be bisected */
    double arc; /* the polygon's length up to here */
} ContourVertex;

typedef struct {
    int count;
    ContourVertex *vertices;
} ContourPolygon;

/* The points of an outline's segments, as they are found. */
typedef struct {
    int count;
    struct {
        double at[2];
    } * points;
} ContourPoints;

static bool is_inside(ContourGrid *grid, const double point[2])
{
    double clamped[2], value[3];
    for (int i = 0; i < 2; i++) {
        if (point[i] < grid->low[i] - grid->spacing || point[i] > grid->high[i] + grid->spacing)
            return false;
        clamped[i] = fmin(fmax(point[i], grid->low[i] + grid->resolution), grid->high[i] - grid->resolution);
    }
    grid->failed = grid->failed || !expression_at(grid->condition, 2, clamped, 0, value, grid->error);
    return !grid->failed && value[0] != 0;
}

/* Finds the boundary between a point in the region and one outside it. */
static void bisect(ContourGrid *grid, const double in[2], const double out[2], double point[2])
{
    double ends[2][2] = {{out[0], out[1]}, {in[0], in[1]}};
    for (int step = 0; step < 56; step++) {
        const double middle[2] = {(ends[0][0] + ends[1][0]) / 2, (ends[0][1] + ends[1][1]) / 2};
        vector_copy(2, middle, ends[is_inside(grid, middle)]);
    }
    vector_copy(2, ends[1], point);
}

static void sample_position(const ContourGrid *grid, int sample, double point[2])
{
    const int index[2] = {sample % grid->nodes[0], sample / grid->nodes[0]};
    for (int i = 0; i < 2; i++)
        point[i] = grid->low[i] + (index[i] - GRID_OFFSET[i]) * grid->spacing;
}

static int cell_at(const ContourGrid *grid, const double point[2])
{
    int index[2];
    for (int i = 0; i < 2; i++)
        index[i] = (int)fmin(fmax((point[i] - grid->low[i]) / grid->spacing + GRID_OFFSET[i], 0),
                             grid->nodes[i] - 2);
    return index[1] * grid->nodes[0] + index[0];
}

/* A cell's corners are numbered anticlockwise from its lower left, and its edge k runs from corner k. */
static int cell_corner(const ContourGrid *grid, int cell, int k)
{
    const int offsets[4] = {0, 1, grid->nodes[0] + 1, grid->nodes[0]};
    return cell + offsets[k % 4];
}

/* With the region on its left, the boundary enters a cell by an edge that runs from inside to outside. */
static bool is_entry(const ContourGrid *grid, int cell, int edge)
{
    return grid->inside[cell_corner(grid, cell, edge)] && !grid->inside[cell_corner(grid, cell, edge + 1)];
}

/* If only two opposite corners are inside, the cell's centre decides whether they are joined. */
static int exit_edge(ContourGrid *grid, int cell, int entry)
{
    if (is_entry(grid, cell, entry + 2)) {
        double centre[2];
        sample_position(grid, cell, centre);
        vector_add(2, grid->spacing / 2, (const double[]){1, 1}, centre);
        return (entry + (is_inside(grid, centre) ? 1 : 3)) % 4;
    }
    int edge = entry + 1;
    while (!grid->inside[cell_corner(grid, cell, edge + 1)])
        edge++;
    return edge % 4;
}

/* Follows a loop from cell to cell. `entered` has a bit for each edge of each cell. */
static ContourPolygon march(ContourGrid *grid, int cell, int edge, unsigned char *entered)
{
    const int across[4] = {-grid->nodes[0], 1, grid->nodes[0], -1};
    ContourPolygon polygon = {0};
    while (!(entered[cell] >> edge & 1U)) {
        entered[cell] |= (unsigned char)(1U << edge);
        grid->claims[cell] = cell;
        ContourVertex vertex = {.cell = cell};
        double in[2], out[2];
        sample_position(grid, cell_corner(grid, cell, edge), in);
        sample_position(grid, cell_corner(grid, cell, edge + 1), out);
        bisect(grid, in, out, vertex.at);
        APPEND(polygon.vertices, polygon.count, vertex);
        const int leaving = exit_edge(grid, cell, edge);
        cell += across[leaving];
        edge = (leaving + 2) % 4;
    }
    return polygon;
}

static ContourPolygon *marching_squares(ContourGrid *grid, int *count)
{
    const int samples = grid->nodes[0] * grid->nodes[1];
    for (int sample = 0; sample < samples; sample++) {
        double point[2];
        sample_position(grid, sample, point);
        grid->inside[sample] = is_inside(grid, point);
        grid->claims[sample] = UNCLAIMED;
    }
    unsigned char *entered = NEW(unsigned char, samples);
    ContourPolygon *polygons = NULL;
    /* Every loop enters some cell from below. */
    for (int cell = 0; cell + 1 < samples; cell++)
        if (is_entry(grid, cell, 0) && !(entered[cell] & 1U))
            APPEND(polygons, *count, march(grid, cell, 0, entered));
    free(entered);
    return polygons;
}

/* Moves the point at the fraction u of the chord from a to b onto the boundary, along the chord's normal. If
 * the boundary is further off than `reach`, the point is left on the chord. */
static bool project(ContourGrid *grid, const double a[2], const double b[2], double u, double reach,
                    double point[2])
{
    const double length = vector_distance(2, a, b);
    const double start[2] = {a[0] + u * (b[0] - a[0]), a[1] + u * (b[1] - a[1])};
    const bool inside = is_inside(grid, start);
    const double sense = inside ? -1 : 1;
    double near[2] = {start[0], start[1]}, distance = 1e-3 * length;
    vector_copy(2, start, point);
    while (distance > 0 && distance < reach) {
        const double far[2] = {start[0] - sense * distance * (b[1] - a[1]) / length,
                               start[1] + sense * distance * (b[0] - a[0]) / length};
        if (is_inside(grid, far) != inside) {
            bisect(grid, inside ? near : far, inside ? far : near, point);
            return true;
        }
        vector_copy(2, far, near);
        distance += fmin(distance, grid->spacing / 4);
    }
    return false;
}

static ContourVertex *vertex_at(const ContourPolygon *polygon, int k)
{
    return &polygon->vertices[(k + polygon->count) % polygon->count];
}

static double turn_at(const ContourPolygon *polygon, int k)
{
    const double *a = vertex_at(polygon, k - 1)->at, *b = vertex_at(polygon, k)->at,
                 *c = vertex_at(polygon, k + 1)->at;
    const double in[2] = {b[0] - a[0], b[1] - a[1]}, out[2] = {c[0] - b[0], c[1] - b[1]};
    return fabs(atan2(in[0] * out[1] - in[1] * out[0], vector_dot(2, in, out)));
}

/* Finds the boundary's point between the ends of edge k. A corner may reach into cells whose samples all miss
 * it. Each such cell is given to one stretch only, so that the loops do not cross. */
static bool split_edge(ContourGrid *grid, const ContourPolygon *polygon, int k, ContourVertex *middle)
{
    const ContourVertex *from = vertex_at(polygon, k), *to = vertex_at(polygon, k + 1);
    const double length = vector_distance(2, from->at, to->at);
    *middle = (ContourVertex){.cell = from->cell};
    if (length < grid->resolution || !project(grid, from->at, to->at, 0.5, 32 * length, middle->at))
        return false;
    int *claim = &grid->claims[cell_at(grid, middle->at)];
    if (*claim == UNCLAIMED)
        *claim = from->cell;
    return *claim == from->cell;
}

/* Bisects the edges at whose ends the polygon turns, or all of them. Returns whether any was bisected. */
static bool refine(ContourGrid *grid, ContourPolygon *polygon, bool all)
{
    ContourPolygon finer = {0};
    for (int k = 0; k < polygon->count; k++) {
        ContourVertex vertex = polygon->vertices[k], middle;
        const bool wanted = !vertex.final && (all || turn_at(polygon, k) > SMOOTH_TURN ||
                                              turn_at(polygon, k + 1) > SMOOTH_TURN);
        if (wanted)
            vertex.final = !split_edge(grid, polygon, k, &middle);
        APPEND(finer.vertices, finer.count, vertex);
        if (wanted && !vertex.final)
            APPEND(finer.vertices, finer.count, middle);
    }
    const bool changed = finer.count > polygon->count;
    free(polygon->vertices);
    polygon->count = finer.count;
    polygon->vertices = finer.vertices;
    return changed;
}

/* Sets each vertex's arc length, and returns the perimeter. */
static double measure(ContourPolygon *polygon)
{
    double arc = 0;
    for (int k = 0; k < polygon->count; k++) {
        polygon->vertices[k].arc = arc;
        arc += vector_distance(2, polygon->vertices[k].at, vertex_at(polygon, k + 1)->at);
    }
    return arc;
}

/* The boundary's point at an arc length of the polygon, which may be up to twice the perimeter. */
static void boundary_point(ContourGrid *grid, const ContourPolygon *polygon, double perimeter, double arc,
                           double point[2])
{
    arc = fmod(arc, perimeter);
    int low = 0, high = polygon->count;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(polygon->vertices[middle].arc <= arc ? &low : &high) = middle;
    }
    const ContourVertex *from = vertex_at(polygon, low), *to = vertex_at(polygon, low + 1);
    const double length = vector_distance(2, from->at, to->at);
    if (arc - from->arc > 0 && length > 0)
        project(grid, from->at, to->at, (arc - from->arc) / length, from->final ? 0 : length / 4, point);
    else
        vector_copy(2, from->at, point);
}

/* Whether the parabola through three points follows the boundary between two arc lengths. The distance is
 * measured along the parabola's normal. */
static bool segment_fits(ContourGrid *grid, const ContourPolygon *polygon, double perimeter,
                         const double arcs[2], const double *const points[3])
{
    const double *a = points[0], *m = points[1], *b = points[2];
    const double deviation[2] = {m[0] - (a[0] + b[0]) / 2, m[1] - (a[1] + b[1]) / 2};
    bool fits = vector_norm(2, deviation) <= MOST_DEVIATION * vector_distance(2, a, b);
    for (int n = 1; fits && n < 10; n++) {
        const double u = n / 10.0;
        double off[2], tangent[2];
        boundary_point(grid, polygon, perimeter, arcs[0] + u * (arcs[1] - arcs[0]), off);
        for (int i = 0; i < 2; i++) {
            off[i] -= a[i] + u * (b[i] - a[i]) + 4 * u * (1 - u) * deviation[i];
            tangent[i] = b[i] - a[i] + 4 * (1 - 2 * u) * deviation[i];
        }
        /* The margin allows for the distance between the points that are tried. */
        fits = fabs(off[0] * tangent[1] - off[1] * tangent[0]) <=
               0.8 * grid->tolerance * vector_norm(2, tangent);
    }
    return fits;
}

static void add_point(ContourPoints *found, const double point[2])
{
    found->points = list_grow(found->points, found->count, sizeof *found->points);
    vector_copy(2, point, found->points[found->count++].at);
}

/* Adds the segments from the last point found, which is at the arc length `from`, to the point `end`, which
 * is at `to`. The arc is divided evenly, and a segment that does not fit is halved. */
static void add_segments(ContourGrid *grid, const ContourPolygon *polygon, double perimeter, double from,
                         double to, const double end[2], ContourPoints *found)
{
    const long coarsest = 1L << 24, units = coarsest * (long)fmax(1, round((to - from) / grid->spacing));
    const double unit = (to - from) / (double)units;
    for (long done = 0, span = coarsest; done < units;) {
        const double arcs[2] = {from + (double)done * unit, from + (double)(done + span) * unit};
        double middle[2], last[2] = {end[0], end[1]};
        boundary_point(grid, polygon, perimeter, (arcs[0] + arcs[1]) / 2, middle);
        if (done + span < units)
            boundary_point(grid, polygon, perimeter, arcs[1], last);
        const double *const points[3] = {found->points[found->count - 1].at, middle, last};
        if (span > 1 && arcs[1] - arcs[0] > 2 * grid->shortest &&
            !segment_fits(grid, polygon, perimeter, arcs, points)) {
            span /= 2;
            continue;
        }
        add_point(found, middle);
        add_point(found, last);
        done += span;
        while (span < coarsest && done % (2 * span) == 0)
            span *= 2;
    }
}

/* Lists the vertices that are corners. Of those that are too close together, the sharpest is kept. A smooth
 * loop is given its first vertex. */
static int *find_corners(const ContourGrid *grid, const ContourPolygon *polygon, double perimeter, int *count)
{
    const ContourVertex *vertices = polygon->vertices;
    int *corners = NEW(int, polygon->count);
    *count = 0;
    for (int k = 0; k < polygon->count; k++) {
        if (turn_at(polygon, k) <= SMOOTH_TURN)
            continue;
        if (*count == 0 || vertices[k].arc - vertices[corners[*count - 1]].arc > grid->shortest)
            corners[(*count)++] = k;
        else if (turn_at(polygon, k) > turn_at(polygon, corners[*count - 1]))
            corners[*count - 1] = k;
    }
    if (*count > 1 &&
        vertices[corners[0]].arc + perimeter - vertices[corners[*count - 1]].arc <= grid->shortest)
        --*count;
    *count += *count == 0;
    return corners;
}

static Outline fit_outline(ContourGrid *grid, const ContourPolygon *polygon, double perimeter)
{
    int count = 0;
    int *corners = find_corners(grid, polygon, perimeter, &count);
    ContourPoints found = {0};
    add_point(&found, vertex_at(polygon, corners[0])->at);
    for (int k = 0; k < count; k++) {
        const ContourVertex *from = &polygon->vertices[corners[k]],
                            *to = &polygon->vertices[corners[(k + 1) % count]];
        add_segments(grid, polygon, perimeter, from->arc, to->arc + (k + 1 == count ? perimeter : 0), to->at,
                     &found);
    }
    Outline outline;
    outline_through(&outline, found.count / 2, (const double *)found.points);
    outline.closed = true;
    free(found.points);
    free(corners);
    return outline;
}

static ContourGrid grid_over(const double low[2], const double high[2], double spacing, double tolerance)
{
    const double width = high[0] - low[0], height = high[1] - low[1];
    ContourGrid grid = {.low = low, .high = high};
    grid.spacing =
        fmax(spacing, fmax(sqrt(width * height / MOST_SAMPLES), 8 * (width + height) / MOST_SAMPLES));
    grid.resolution = 1e-12 * fmax(vector_largest(2, low), vector_largest(2, high));
    grid.tolerance = fmax(tolerance, grid.resolution);
    grid.shortest = fmin(fmax(grid.tolerance, 1e-4 * grid.spacing), 1e-2 * grid.spacing);
    for (int i = 0; i < 2; i++)
        grid.nodes[i] = (int)((high[i] - low[i]) / grid.spacing) + 5;
    grid.inside = NEW(bool, grid.nodes[0] * grid.nodes[1]);
    grid.claims = NEW(int, grid.nodes[0] * grid.nodes[1]);
    return grid;
}

/* Returns false if the polygons would need more than `*allowance` vertices, which is reduced by those used.
 */
static bool refine_fully(ContourGrid *grid, ContourPolygon *polygon, long *allowance)
{
    bool changed = true;
    for (int sweep = 0; changed && sweep < MOST_SWEEPS && polygon->count <= *allowance; sweep++)
        changed = refine(grid, polygon, sweep == 0);
    *allowance -= polygon->count;
    return *allowance >= 0;
}

bool condition_contours(const Expression *condition, const double low[2], const double high[2],
                        double spacing, double tolerance, Outline **loops, int *count, Error *error)
{
    ContourGrid grid = grid_over(low, high, spacing, tolerance);
    grid.condition = condition;
    grid.error = error;
    int polygon_count = 0;
    ContourPolygon *polygons = marching_squares(&grid, &polygon_count);
    long allowance = MOST_VERTICES;
    *loops = NULL;
    *count = 0;
    for (int k = 0; k < polygon_count; k++) {
        if (!grid.failed && !refine_fully(&grid, &polygons[k], &allowance) && !grid.failed) {
            note_input(error, "the region's boundary is too intricate to follow; give a simpler condition");
            grid.failed = true;
        }
        const double perimeter = measure(&polygons[k]);
        if (!grid.failed && polygons[k].vertices && perimeter > 16 * grid.shortest)
            APPEND(*loops, *count, fit_outline(&grid, &polygons[k], perimeter));
        free(polygons[k].vertices);
    }
    while (grid.failed && *count > 0)
        outline_clear(&(*loops)[--*count]);
    if (grid.failed) {
        free(*loops);
        *loops = NULL;
    }
    free(polygons);
    free(grid.inside);
    free(grid.claims);
    return !grid.failed;
}
