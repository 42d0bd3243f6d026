#include "remap/vertical_projection.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/face_projection.h"

/* A miss of less than this share of a face is rounding. */
static const double HIT = 1e-9;

/* A face of the surface, and a level disc that covers it. */
typedef struct {
    const Face *face;
    double middle[2], reach;
} Disc;

struct VerticalProjection {
    const Domain *domain;
    const Mesh *mesh;
    int count;
    Disc *discs;
};

VerticalProjection *vertical_projection_new(const Domain *domain, const Mesh *mesh)
{
    const int up = mesh->dim - 1, count = element_nodes(up);
    VerticalProjection *plumb = NEW(VerticalProjection, 1);
    *plumb = (VerticalProjection){domain, mesh, 0, NEW(Disc, mesh->face_count)};
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->type != BOUNDARY_SURFACE)
            continue;
        Disc *disc = &plumb->discs[plumb->count++];
        disc->face = face;
        vector_copy(up, mesh_face_middle(mesh, face), disc->middle);
        for (int k = 0; k < count; k++)
            disc->reach = fmax(disc->reach,
                               (1 + HIT) * vector_distance(up, disc->middle,
                                                           mesh_node(mesh, mesh_face_node(mesh, face, k))));
    }
    return plumb;
}

void vertical_projection_free(VerticalProjection *plumb)
{
    if (plumb)
        free(plumb->discs);
    free(plumb);
}

/* The first round tries only the faces whose discs hold the point. */
SurfacePlace vertical_projection_locate(const VerticalProjection *plumb, const double *x)
{
    const Mesh *mesh = plumb->mesh;
    const double level[2] = {x[0], mesh->dim == 3 ? x[1] : 0};
    SurfacePlace best = {{0}, {0}, false};
    double least = INFINITY;
    for (int round = 0; round < 2; round++)
        for (const Disc *disc = plumb->discs; !best.plumb && disc < plumb->discs + plumb->count; disc++) {
            const double way[2] = {level[0] - disc->middle[0], level[1] - disc->middle[1]};
            const double reach = disc->reach + (round ? least : 0);
            if (vector_dot(2, way, way) > reach * reach)
                continue;
            const FaceProjection closest = project_on_mesh_face(mesh, disc->face, mesh->dim - 1, x);
            if (closest.distance < least) {
                Basis basis;
                element_basis(mesh->dim - 1, closest.xi, &basis);
                for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
                    best.index[k] = plumb->domain->surface_index[mesh_face_node(mesh, disc->face, k)];
                    best.weight[k] = basis.value[k];
                }
                least = closest.distance;
            }
            best.plumb = closest.distance < HIT * disc->reach;
        }
    return best;
}

/* By differences, so that a level surface stays level to the last bit. */
double surface_place_value(const SurfacePlace *place, const double *values, long stride)
{
    const double first = values[place->index[0] * stride];
    double sum = 0;
    for (int k = 1; k < MOST_FACE_NODES; k++)
        sum += place->weight[k] * (values[place->index[k] * stride] - first);
    return first + sum;
}
