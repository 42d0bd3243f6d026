/* Joins the surface's faces end to end, and intersects them with vertical lines. */
#include "domain/surface_shape.h"

#include "base/list.h"
#include "base/vector.h"
#include "domain/free_surface.h"
#include "domain/periodic_images.h"
#include "mesh/face_projection.h"
#include "mesh/point_sample.h"

/* Horizontal positions that differ by less than this fraction of a face's length count as equal. */
static const double ROUNDING = 1e-9;

/* A face of the surface in 2D, directed so that the liquid is on its left. */
typedef struct {
    int first, last; /* its end nodes, as indices into surface_nodes */
    double points[3][2];
    bool used;
} SurfaceSegment;

void surface_shape_node(const SurfaceShape *shape, int s, double *position)
{
    const Domain *domain = shape->domain;
    vector_copy(domain->mesh.dim, mesh_node(&domain->mesh, domain->surface_nodes[s]), position);
    surface_move_to_height(domain, s, shape->heights[s], position);
}

static int compare_starts(const void *left, const void *right)
{
    const SurfaceSegment *a = left, *b = right;
    const int i = a->points[0][0] == b->points[0][0];
    return (a->points[0][i] > b->points[0][i]) - (a->points[0][i] < b->points[0][i]);
}

/* Returns the segments in the order of their first points. The caller frees them. */
static SurfaceSegment *list_segments(const SurfaceShape *shape, int *count)
{
    const Domain *domain = shape->domain;
    const Mesh *mesh = &domain->mesh;
    SurfaceSegment *segments = NEW(SurfaceSegment, mesh->face_count);
    *count = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->type != BOUNDARY_SURFACE)
            continue;
        SurfaceSegment *segment = &segments[(*count)++];
        segment->first = domain->surface_index[mesh_outward_node(mesh, face, 0)];
        segment->last = domain->surface_index[mesh_outward_node(mesh, face, 2)];
        for (int k = 0; k < 3; k++)
            surface_shape_node(shape, domain->surface_index[mesh_outward_node(mesh, face, k)],
                               segment->points[k]);
    }
    qsort(segments, (size_t)*count, sizeof *segments, compare_starts);
    return segments;
}

/* The curve that starts with this segment. `leaving` [surface_count] is the segment that starts at each node,
 * or NULL, and `points` has room for the whole surface. */
static Outline follow_curve(SurfaceSegment *start, SurfaceSegment *const *leaving, double *points)
{
    int count = 0, last = start->first;
    for (SurfaceSegment *segment = start; segment && !segment->used; segment = leaving[last]) {
        for (int k = 0; k < 3; k++)
            vector_copy(2, segment->points[k], points + 4L * count + 2L * k);
        segment->used = true;
        last = segment->last;
        count++;
    }
    Outline curve;
    outline_through(&curve, count, points);
    curve.closed = last == start->first;
    return curve;
}

static void join_curves(SurfaceShape *shape)
{
    int count;
    SurfaceSegment *segments = list_segments(shape, &count);
    SurfaceSegment **leaving = NEW(SurfaceSegment *, shape->domain->surface_count);
    bool *entered = NEW(bool, shape->domain->surface_count);
    double *points = NEW(double, 4L * count + 2);
    for (int k = 0; k < count; k++) {
        leaving[segments[k].first] = &segments[k];
        entered[segments[k].last] = true;
    }
    for (int closed = 0; closed < 2; closed++)
        for (int k = 0; k < count; k++)
            if (!segments[k].used && (closed || !entered[segments[k].first]))
                APPEND(shape->curves, shape->count, follow_curve(&segments[k], leaving, points));
    free(segments);
    free(leaving);
    free(entered);
    free(points);
}

SurfaceShape surface_shape_make(const Domain *domain, const double *heights)
{
    SurfaceShape shape = {.domain = domain, .heights = heights};
    if (domain->mesh.dim == 2)
        join_curves(&shape);
    return shape;
}

void surface_shape_clear(SurfaceShape *shape)
{
    for (int k = 0; k < shape->count; k++)
        outline_clear(&shape->curves[k]);
    free(shape->curves);
    *shape = (SurfaceShape){0};
}

/* Returns the height at the point of the face that is horizontally nearest to x, and sets *distance to their
 * separation as a fraction of the face's diagonal. A face that is far from x gives NaN and INFINITY. Without
 * `heights`, the nodes' own are used. */
static double height_on_face(const Domain *domain, const Face *face, const double *heights, const double *x,
                             double *distance)
{
    const Mesh *mesh = &domain->mesh;
    const int dim = mesh->dim - 1, nodes = element_nodes(dim);
    const double diagonal = vector_distance(dim, mesh_node(mesh, mesh_face_node(mesh, face, 0)),
                                            mesh_node(mesh, mesh_face_node(mesh, face, nodes - 1)));
    *distance = INFINITY;
    if (vector_distance(dim, mesh_face_middle(mesh, face), x) > 4 * diagonal)
        return NAN;
    const FaceProjection closest = project_on_mesh_face(mesh, face, dim, x);
    *distance = closest.distance / diagonal;
    Basis basis;
    element_basis(dim, closest.xi, &basis);
    double height = 0;
    for (int n = 0; n < nodes; n++) {
        const int node = mesh_face_node(mesh, face, n);
        height +=
            basis.value[n] * (heights ? heights[domain->surface_index[node]] : mesh_node(mesh, node)[dim]);
    }
    return height;
}

/* Returns NaN if no face of the free surface lies above or below x. */
static double height_of_graph(const Domain *domain, const double *heights, const double *x)
{
    double least = BOUNDARY_TOLERANCE, best = NAN;
    for (int f = 0; f < domain->mesh.face_count; f++) {
        const Face *face = &domain->mesh.faces[f];
        if (domain_role(domain, face)->type != BOUNDARY_SURFACE)
            continue;
        double distance = INFINITY;
        const double height = height_on_face(domain, face, heights, x, &distance);
        if (distance < least) {
            least = distance;
            best = height;
        }
    }
    return best;
}

/* The highest point at which the parabola through p [3][2] meets the vertical through x, or NaN. A node that
 * misses the line by less than `slack` times the segment's length counts as on it. */
static double highest_on_segment(const double *p, double x, double slack)
{
    const double a = (p[0] + p[4]) / 2 - p[2], b = (p[4] - p[0]) / 2, c = p[2] - x;
    const double reach = slack * vector_distance(2, p, p + 4);
    if (fabs(c) > fabs(a) + fabs(b) + reach)
        return NAN;
    double highest = NAN;
    for (const double *node = p; node < p + 6; node += 2)
        if (fabs(node[0] - x) <= reach)
            highest = fmax(highest, node[1]);
    /* The roots of a s^2 + b s + c, in the form that stays accurate as a vanishes. */
    const double q = -(b + copysign(sqrt(b * b - 4 * a * c), b)) / 2, roots[] = {c / q, q / a};
    for (const double *s = roots; s < roots + 2; s++)
        if (fabs(*s) <= 1)
            highest = fmax(highest, p[3] + *s * ((p[5] - p[1]) / 2 + *s * ((p[1] + p[5]) / 2 - p[3])));
    return highest;
}

static double highest_crossing(const SurfaceShape *shape, double x, double slack)
{
    double highest = NAN;
    for (const Outline *curve = shape->curves; curve < shape->curves + shape->count; curve++)
        for (long k = 0; k < curve->count; k++)
            highest = fmax(highest, highest_on_segment(curve->points[2 * k], x, slack));
    return highest;
}

/* A place beyond a periodic side has the height of its image. */
static double height_of_images(const Domain *domain, const double *heights, const double *x)
{
    double height = height_of_graph(domain, heights, x);
    for (int k = -1; domain->period_count && isnan(height) && k <= 1; k++) {
        double image[3];
        vector_pad(domain->mesh.dim - 1, x, image);
        vector_add(3, periodic_laps(domain, image, mesh_cell_centre(&domain->mesh, 0)) + k,
                   domain->periods[0], image);
        height = height_of_graph(domain, heights, image);
    }
    return height;
}

double surface_shape_height(const SurfaceShape *shape, const double *x)
{
    if (!shape->domain->directions)
        return height_of_images(shape->domain, shape->heights, x);
    const double highest = highest_crossing(shape, x[0], ROUNDING);
    return isnan(highest) ? highest_crossing(shape, x[0], BOUNDARY_TOLERANCE) : highest;
}

double surface_shape_solid_height(const SurfaceShape *shape, const double *x)
{
    const Mesh *mesh = &shape->domain->mesh;
    double highest = NAN;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(shape->domain, face)->type == BOUNDARY_SURFACE)
            continue;
        double distance = INFINITY;
        const double height = height_on_face(shape->domain, face, NULL, x, &distance);
        if (distance < BOUNDARY_TOLERANCE)
            highest = fmax(highest, height);
    }
    return highest;
}

/* The lowest crossing is the highest of the loops turned upside down. */
double surface_shape_floor_height(const Solids *solids, double x)
{
    double deepest = NAN;
    for (const SolidLoop *loop = solids->loops; loop < solids->loops + solids->count; loop++)
        for (long k = 0; loop->body == NO_BODY && k < loop->curve.count; k++) {
            const double *p = loop->curve.points[2 * k];
            deepest =
                fmax(deepest, highest_on_segment((const double[]){p[0], -p[1], p[2], -p[3], p[4], -p[5]}, x,
                                                 ROUNDING));
        }
    return -deepest;
}
