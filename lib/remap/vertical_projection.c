/* Searches the surface's faces for the closest point in the horizontal coordinates. A bounding disc for
 * each face rules most of them out cheaply. */
#include "remap/vertical_projection.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/face_projection.h"

/* A horizontal distance below this fraction of a face's radius is rounding error. */
static const double HIT_TOLERANCE = 1e-9;

/* A face of the surface, and a horizontal disc that covers it. */
typedef struct {
    const Face *face;
    double middle[2], radius;
} BoundingDisc;

struct VerticalProjection {
    const Domain *domain;
    const Mesh *mesh;
    int count;
    BoundingDisc *discs;
};

VerticalProjection *vertical_projection_new(const Domain *domain, const Mesh *mesh)
{
    const int up = mesh->dim - 1, count = element_nodes(up);
    VerticalProjection *projection = NEW(VerticalProjection, 1);
    *projection = (VerticalProjection){domain, mesh, 0, NEW(BoundingDisc, mesh->face_count)};
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->type != BOUNDARY_SURFACE)
            continue;
        BoundingDisc *disc = &projection->discs[projection->count++];
        disc->face = face;
        vector_copy(up, mesh_face_middle(mesh, face), disc->middle);
        for (int k = 0; k < count; k++)
            disc->radius =
                fmax(disc->radius,
                     (1 + HIT_TOLERANCE) *
                         vector_distance(up, disc->middle, mesh_node(mesh, mesh_face_node(mesh, face, k))));
    }
    return projection;
}

void vertical_projection_free(VerticalProjection *projection)
{
    if (projection)
        free(projection->discs);
    free(projection);
}

/* The first sweep tries only the faces whose discs contain the point. If none covers it, the second tries
 * every face that could be nearer than the best so far. */
SurfaceLocation vertical_projection_locate(const VerticalProjection *projection, const double *x)
{
    const Mesh *mesh = projection->mesh;
    const double horizontal[2] = {x[0], mesh->dim == 3 ? x[1] : 0};
    SurfaceLocation best = {{0}, {0}, false};
    double least = INFINITY;
    for (int sweep = 0; sweep < 2; sweep++)
        for (const BoundingDisc *disc = projection->discs;
             !best.exact && disc < projection->discs + projection->count; disc++) {
            const double offset[2] = {horizontal[0] - disc->middle[0], horizontal[1] - disc->middle[1]};
            const double radius = disc->radius + (sweep ? least : 0);
            if (vector_dot(2, offset, offset) > radius * radius)
                continue;
            const FaceProjection closest = project_on_mesh_face(mesh, disc->face, mesh->dim - 1, x);
            if (closest.distance < least) {
                Basis basis;
                element_basis(mesh->dim - 1, closest.xi, &basis);
                for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
                    best.index[k] = projection->domain->surface_index[mesh_face_node(mesh, disc->face, k)];
                    best.weight[k] = basis.value[k];
                }
                least = closest.distance;
            }
            best.exact = closest.distance < HIT_TOLERANCE * disc->radius;
        }
    return best;
}

/* Sums differences from the first node's value, so that a level surface stays exactly level. */
double surface_location_value(const SurfaceLocation *location, const double *values, long stride)
{
    const double first = values[location->index[0] * stride];
    double sum = 0;
    for (int k = 1; k < MOST_FACE_NODES; k++)
        sum += location->weight[k] * (values[location->index[k] * stride] - first);
    return first + sum;
}
