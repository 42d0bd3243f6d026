#include "body/gaps.h"

#include "base/list.h"
#include "base/vector.h"
#include "mesh/face_projection.h"
#include "mesh/geometry.h"

enum { MOST_STEPS = 12 };

/* Faces whose unit normals differ by more than this meet in a corner. */
static const double CREASE = 0.3;

/* What is known at a node of the hull. */
typedef struct {
    double distance; /* to the nearest solid */
    double lowest;   /* the least of that over the node's faces */
    double normal[3];
    bool seen, corner;
} Probe;

typedef struct {
    const Domain *domain;
    int body;
    double reach;
    int hull_count, solid_count, gap_count;
    Face *hull, *solids; /* the second are those near enough to matter */
    Probe *probes;       /* [node_count] */
    Gap *gaps;
} GapSearch;

/* From its middle to its furthest node. */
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

double gaps_face_size(const Domain *domain, int body)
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

/* The position of the face's point whose reference coordinates are xi. */
static void face_position(const Mesh *mesh, const Face *face, const double xi[2], double x[3])
{
    Basis basis;
    element_basis(mesh->dim - 1, xi, &basis);
    vector_zero(3, x);
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++)
        vector_add(mesh->dim, basis.value[k], mesh_node(mesh, mesh_face_node(mesh, face, k)), x);
}

/* The gap at a point of the hull. Its width is infinite if no solid is listed. */
static Gap gap_at(const GapSearch *search, const double *x)
{
    const Mesh *mesh = &search->domain->mesh;
    Gap gap = {{search->body, NO_BODY}, INFINITY, {0}, {0}};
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

/* The solids are those that the hull's ball comes within reach of. */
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
                radius + search->reach + face_radius(mesh, face))
            search->solids[search->solid_count++] = *face;
}

/* A hull that ends on a wall, as a cylinder across a duct does, has no gap to that wall's plane. */
static void drop_joined(GapSearch *search)
{
    const Mesh *mesh = &search->domain->mesh;
    const int count = element_nodes(mesh->dim - 1);
    bool *on_hull = NEW(bool, mesh->node_count), *joined = NEW(bool, search->solid_count);
    for (int k = 0; k < search->hull_count * count; k++)
        on_hull[mesh_face_node(mesh, &search->hull[k / count], k % count)] = true;
    for (int k = 0; k < search->solid_count * count; k++) {
        const Face *face = &search->solids[k / count];
        if (joined[k / count] || !on_hull[mesh_face_node(mesh, face, k % count)])
            continue;
        Point point;
        face_point(mesh, face, count / 2, &point);
        const double level = vector_dot(3, point.normal, point.x), flat = 1e-6 * face_radius(mesh, face);
        for (int f = 0; f < search->solid_count; f++)
            joined[f] |=
                fabs(vector_dot(mesh->dim, point.normal, mesh_face_middle(mesh, &search->solids[f])) -
                     level) < flat;
    }
    const int listed = search->solid_count;
    search->solid_count = 0;
    for (int f = 0; f < listed; f++)
        if (!joined[f])
            search->solids[search->solid_count++] = search->solids[f];
    free(on_hull);
    free(joined);
}

static void keep(GapSearch *search, const double *x)
{
    const Gap gap = gap_at(search, x);
    if (gap.width < search->reach)
        APPEND(search->gaps, search->gap_count, gap);
}

static void probe_face(GapSearch *search, const Face *face)
{
    const Mesh *mesh = &search->domain->mesh;
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
        const int node = mesh_face_node(mesh, face, k);
        Probe *probe = &search->probes[node];
        Point point;
        face_point_at(mesh, face, &element_at_nodes(mesh->dim)[element_face_node(face->face, k)], &point);
        if (!probe->seen) {
            *probe = (Probe){.distance = gap_at(search, point.x).width, .lowest = INFINITY, .seen = true};
            vector_copy(3, point.normal, probe->normal);
        } else if (!probe->corner && vector_distance(3, point.normal, probe->normal) > CREASE) {
            probe->corner = true;
            keep(search, point.x);
        }
    }
}

/* The quadratic through the distances at the face's nodes, which is exact beside a flat wall. */
static double face_distance(const GapSearch *search, const Face *face, const double place[2])
{
    const Mesh *mesh = &search->domain->mesh;
    Basis basis;
    element_basis(mesh->dim - 1, place, &basis);
    double sum = 0;
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++)
        sum += basis.value[k] * search->probes[mesh_face_node(mesh, face, k)].distance;
    return sum;
}

/* The least of that, a parabola at a time. */
static double face_lowest(const GapSearch *search, const Face *face, double place[2])
{
    const int ways = search->domain->mesh.dim - 1;
    for (int k = 0; k < (ways == 1 ? 1 : MOST_STEPS); k++) {
        double values[3];
        for (int j = 0; j < 3; j++) {
            place[k % ways] = j - 1;
            values[j] = face_distance(search, face, place);
        }
        const double fall = (values[0] - values[2]) / 2, bend = values[0] - 2 * values[1] + values[2];
        place[k % ways] = bend > fabs(fall) ? fall / bend : fall > 0 ? 1 : -1;
    }
    return face_distance(search, face, place);
}

/* A face's least distance is a local minimum if no face that touches it has a lower. */
static void keep_minima(GapSearch *search)
{
    const Mesh *mesh = &search->domain->mesh;
    double *lowest = NEW(double, search->hull_count), *places = NEW(double, 2 * search->hull_count);
    for (long f = 0; f < search->hull_count; f++) {
        lowest[f] = face_lowest(search, &search->hull[f], places + 2 * f);
        for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
            Probe *probe = &search->probes[mesh_face_node(mesh, &search->hull[f], k)];
            probe->lowest = fmin(probe->lowest, lowest[f]);
        }
    }
    for (long f = 0; f < search->hull_count; f++) {
        bool least = lowest[f] < search->reach;
        for (int k = 0; k < element_nodes(mesh->dim - 1); k++)
            least &= lowest[f] <= search->probes[mesh_face_node(mesh, &search->hull[f], k)].lowest;
        if (least) {
            double x[3];
            face_position(mesh, &search->hull[f], places + 2 * f, x);
            keep(search, x);
        }
    }
    free(lowest);
    free(places);
}

Gap *gaps_find(const Domain *domain, int body, double reach, int *count)
{
    const Mesh *mesh = &domain->mesh;
    GapSearch search = {.domain = domain,
                        .body = body,
                        .reach = reach,
                        .hull = NEW(Face, mesh->face_count),
                        .solids = NEW(Face, mesh->face_count)};
    list_faces(&search);
    if (search.solid_count)
        drop_joined(&search);
    if (search.solid_count) {
        search.probes = NEW(Probe, mesh->node_count);
        for (int f = 0; f < search.hull_count; f++)
            probe_face(&search, &search.hull[f]);
        keep_minima(&search);
    }
    free(search.hull);
    free(search.solids);
    free(search.probes);
    *count = search.gap_count;
    return search.gaps;
}
