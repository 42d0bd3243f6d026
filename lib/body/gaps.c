/* The distance to the nearest solid face is found at each node of the hull, by closest-point projection. It
 * is then interpolated over each face of the hull and minimised there. */
#include "body/gaps.h"

#include "base/list.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "domain/arrays.h"
#include "domain/solids.h"
#include "mesh/face_projection.h"
#include "mesh/geometry.h"

enum { DESCENT_STEPS = 12, HULL_FACES = 32 };

/* A body's default `gap`, as a fraction of the mean size of its hull's faces. */
static const double DEFAULT_GAP_FRACTION = 0.25;
/* Faces whose unit normals differ by more than this meet in a corner. */
static const double CORNER_THRESHOLD = 0.3;

/* What is known at a node of the hull. */
typedef struct {
    double distance;  /* to the nearest solid face */
    double lowest;    /* the least distance over all the faces that have this node */
    double normal[3]; /* of the first face that was found to have this node */
    bool seen, corner;
} HullNodeDistance;

typedef struct {
    const Domain *domain;
    int body;
    double range;
    int hull_count, solid_count, gap_count;
    Face *hull, *solids;        /* the body's own faces, and the other solid faces that are within range */
    HullNodeDistance *at_nodes; /* [node_count] */
    Gap *gaps;
} GapSearch;

/* The distance from a face's middle node to its furthest corner. */
static double face_radius(const Mesh *mesh, const Face *face)
{
    double radius = 0;
    for (int k = 0; k < element_nodes(mesh->dim - 1); k += 2) {
        const double own = vector_distance(mesh->dim, mesh_face_middle(mesh, face),
                                           mesh_node(mesh, mesh_face_node(mesh, face, k)));
        radius = own > radius ? own : radius;
    }
    return radius;
}

static double wetted_face_size(const Domain *domain, int body)
{
    const Mesh *mesh = &domain->mesh;
    double sum = 0, count = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        if (domain_role(domain, face)->body == body) {
            sum += 2 * face_radius(mesh, face) / sqrt(mesh->dim - 1);
            count++;
        }
    return sum / count;
}

/* The mesher gives a shape its `cells`, or else at least HULL_FACES faces that are no larger than the cells
 * elsewhere. A hull without a shape has its faces in its outline. */
static double outline_face_size(const Domain *domain, int body)
{
    const Case *setup = domain->setup;
    const Mesh *mesh = &domain->mesh;
    double perimeter = 0, count = 0, far = ldexp(setup->mesh.size, -setup->mesh.refine);
    for (long k = 0; k < domain->outline_count; k++) {
        const double *row = domain->outline + k * SOLID_ROW_SIZE, *x = row + SOLID_POINTS;
        if (row[SOLID_BODY] == body && row[SOLID_SIDE] != NO_SIDE) {
            perimeter += vector_distance(2, x, x + 2) + vector_distance(2, x + 2, x + 4);
            count++;
        }
    }
    for (int f = 0; setup->mesh.size == 0 && f < mesh->face_count; f++)
        far = fmax(far, 2 * face_radius(mesh, &mesh->faces[f]));
    const BodySection *section = &setup->bodies[body];
    const double refined = ldexp(perimeter, -setup->mesh.refine);
    return section->cells                    ? refined / section->cells
           : shape_is_given(&section->shape) ? fmin(refined / HULL_FACES, far)
                                             : fmin(perimeter / fmax(count, HULL_FACES), far);
}

double gaps_resting_on_this_mesh(const Domain *domain, int body)
{
    const double given = domain->setup->bodies[body].gap;
    if (given > 0)
        return given;
    const double wetted = wetted_face_size(domain, body);
    const bool whole = domain->outline && (domain->directions || isnan(wetted));
    return DEFAULT_GAP_FRACTION * (whole ? outline_face_size(domain, body) : wetted);
}

/* A frame from release 0.1.0 has no body.gap. */
double gaps_resting(const Domain *domain, const Frame *frame, int body)
{
    const double *gaps = domain_reals(domain, frame, FRAME_BODY_GAP, NULL);
    return body == NO_BODY ? 0 : gaps ? gaps[body] : gaps_resting_on_this_mesh(domain, body);
}

/* The position of the face's point whose reference coordinates are xi. */
static void face_position(const Mesh *mesh, const Face *face, const double xi[2], double x[3])
{
    Basis basis;
    element_basis(mesh->dim - 1, xi, &basis);
    vector_zero(3, x);
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++)
        vector_add(mesh->dim, basis.value[k], mesh_node(mesh, mesh_face_node(mesh, face, k)), x);
}

/* The gap between a point of the hull and the nearest solid face. Its width is infinite if there is none. */
static Gap gap_at(const GapSearch *search, const double *x)
{
    const Mesh *mesh = &search->domain->mesh;
    Gap gap = {{search->body, NO_BODY}, INFINITY, {0}, {0}, 0};
    vector_pad(mesh->dim, x, gap.point);
    double bound = INFINITY;
    for (const Face *face = search->solids; face < search->solids + search->solid_count; face++)
        bound = fmin(bound, vector_distance(mesh->dim, x, mesh_face_middle(mesh, face)));
    for (const Face *face = search->solids; face < search->solids + search->solid_count; face++) {
        if (vector_distance(mesh->dim, x, mesh_face_middle(mesh, face)) - face_radius(mesh, face) > bound)
            continue;
        const FaceProjection closest = project_on_mesh_face(mesh, face, mesh->dim, x);
        const double width = closest.distance;
        if (width < gap.width && width > 0) {
            gap.bodies[1] = domain_role(search->domain, face)->body;
            gap.width = width;
            for (int i = 0; i < 3; i++)
                gap.normal[i] = closest.offset[i] / width;
        }
    }
    return gap;
}

static bool is_solid(const Domain *domain, const Face *face)
{
    const BoundaryType type = domain_role(domain, face)->type;
    return (type == BOUNDARY_WALL || type == BOUNDARY_SLIP || type == BOUNDARY_VELOCITY) &&
           !domain_on_axis(domain, face);
}

/* Lists the hull's faces, and the solid faces that are within range of a ball that contains the hull. */
static void list_faces(GapSearch *search)
{
    const Mesh *mesh = &search->domain->mesh;
    const Face *end = mesh->faces + mesh->face_count;
    double centre[3] = {0}, radius = 0;
    for (const Face *face = mesh->faces; face < end; face++)
        if (domain_role(search->domain, face)->body == search->body) {
            search->hull[search->hull_count++] = *face;
            vector_add(mesh->dim, 1, mesh_face_middle(mesh, face), centre);
        }
    vector_scale(3, 1.0 / search->hull_count, centre);
    for (const Face *face = search->hull; face < search->hull + search->hull_count; face++)
        radius = fmax(radius, vector_distance(mesh->dim, centre, mesh_face_middle(mesh, face)) +
                                  face_radius(mesh, face));
    for (const Face *face = mesh->faces; face < end; face++)
        if (domain_role(search->domain, face)->body != search->body && is_solid(search->domain, face) &&
            vector_distance(mesh->dim, centre, mesh_face_middle(mesh, face)) <
                radius + search->range + face_radius(mesh, face))
            search->solids[search->solid_count++] = *face;
}

/* A hull that ends on a wall, as a cylinder across a duct does, has no gap to that wall. So every solid face
 * that lies in the plane of one that shares a node with the hull is dropped. */
static void drop_attached_walls(GapSearch *search)
{
    const Mesh *mesh = &search->domain->mesh;
    const int count = element_nodes(mesh->dim - 1);
    bool *on_hull = NEW(bool, mesh->node_count), *attached = NEW(bool, search->solid_count);
    for (int k = 0; k < search->hull_count * count; k++)
        on_hull[mesh_face_node(mesh, &search->hull[k / count], k % count)] = true;
    for (int k = 0; k < search->solid_count * count; k++) {
        const Face *face = &search->solids[k / count];
        if (attached[k / count] || !on_hull[mesh_face_node(mesh, face, k % count)])
            continue;
        Point point;
        face_point(mesh, face, count / 2, &point);
        const double level = vector_dot(3, point.normal, point.x), tolerance = 1e-6 * face_radius(mesh, face);
        for (int f = 0; f < search->solid_count; f++)
            attached[f] |=
                fabs(vector_dot(mesh->dim, point.normal, mesh_face_middle(mesh, &search->solids[f])) -
                     level) < tolerance;
    }
    const int listed = search->solid_count;
    search->solid_count = 0;
    for (int f = 0; f < listed; f++)
        if (!attached[f])
            search->solids[search->solid_count++] = search->solids[f];
    free(on_hull);
    free(attached);
}

static void record_gap(GapSearch *search, const double *x)
{
    const Gap gap = gap_at(search, x);
    if (gap.width < search->range)
        APPEND(search->gaps, search->gap_count, gap);
}

/* Finds the distance at each of the face's nodes, and records a gap at any node that proves to be a corner.
 */
static void measure_face_nodes(GapSearch *search, const Face *face)
{
    const Mesh *mesh = &search->domain->mesh;
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
        const int node = mesh_face_node(mesh, face, k);
        HullNodeDistance *entry = &search->at_nodes[node];
        Point point;
        face_point_at(mesh, face, &element_at_nodes(mesh->dim)[element_face_node(face->face, k)], &point);
        if (!entry->seen) {
            *entry = (HullNodeDistance){
                .distance = gap_at(search, point.x).width, .lowest = INFINITY, .seen = true};
            vector_copy(3, point.normal, entry->normal);
        } else if (!entry->corner && vector_distance(3, point.normal, entry->normal) > CORNER_THRESHOLD) {
            entry->corner = true;
            record_gap(search, point.x);
        }
    }
}

/* Interpolates the distances at the face's nodes. The result is exact beside a flat wall. */
static double interpolated_distance(const GapSearch *search, const Face *face, const double xi[2])
{
    const Mesh *mesh = &search->domain->mesh;
    Basis basis;
    element_basis(mesh->dim - 1, xi, &basis);
    double sum = 0;
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++)
        sum += basis.value[k] * search->at_nodes[mesh_face_node(mesh, face, k)].distance;
    return sum;
}

/* Minimises the interpolated distance over the face by coordinate descent from xi. Along each coordinate the
 * distance is a parabola. Returns the minimum, and leaves its position in xi. */
static double minimise_over_face(const GapSearch *search, const Face *face, double xi[2])
{
    const int face_dim = search->domain->mesh.dim - 1;
    for (int k = 0; k < (face_dim == 1 ? 1 : DESCENT_STEPS); k++) {
        double values[3];
        for (int j = 0; j < 3; j++) {
            xi[k % face_dim] = j - 1;
            values[j] = interpolated_distance(search, face, xi);
        }
        const double descent = (values[0] - values[2]) / 2, curvature = values[0] - 2 * values[1] + values[2];
        xi[k % face_dim] = curvature > fabs(descent) ? descent / curvature : descent > 0 ? 1 : -1;
    }
    return interpolated_distance(search, face, xi);
}

/* A face's least distance is a local minimum over the hull if no face that shares a node has a smaller one.
 */
static void record_local_minima(GapSearch *search)
{
    const Mesh *mesh = &search->domain->mesh;
    double *lowest = NEW(double, search->hull_count), *minimisers = NEW(double, 2 * search->hull_count);
    for (long f = 0; f < search->hull_count; f++) {
        lowest[f] = minimise_over_face(search, &search->hull[f], minimisers + 2 * f);
        for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
            HullNodeDistance *entry = &search->at_nodes[mesh_face_node(mesh, &search->hull[f], k)];
            entry->lowest = fmin(entry->lowest, lowest[f]);
        }
    }
    for (long f = 0; f < search->hull_count; f++) {
        bool is_minimum = lowest[f] < search->range;
        for (int k = 0; k < element_nodes(mesh->dim - 1); k++)
            is_minimum &= lowest[f] <= search->at_nodes[mesh_face_node(mesh, &search->hull[f], k)].lowest;
        if (is_minimum) {
            double x[3];
            face_position(mesh, &search->hull[f], minimisers + 2 * f, x);
            record_gap(search, x);
        }
    }
    free(lowest);
    free(minimisers);
}

Gap *gaps_find(const Domain *domain, int body, double range, int *count)
{
    const Mesh *mesh = &domain->mesh;
    GapSearch search = {.domain = domain,
                        .body = body,
                        .range = range,
                        .hull = NEW(Face, mesh->face_count),
                        .solids = NEW(Face, mesh->face_count)};
    list_faces(&search);
    if (search.solid_count)
        drop_attached_walls(&search);
    if (search.solid_count) {
        search.at_nodes = NEW(HullNodeDistance, mesh->node_count);
        for (int f = 0; f < search.hull_count; f++)
            measure_face_nodes(&search, &search.hull[f]);
        record_local_minima(&search);
    }
    free(search.hull);
    free(search.solids);
    free(search.at_nodes);
    *count = search.gap_count;
    return search.gaps;
}
