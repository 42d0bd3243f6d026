#include "remap/vertical_projection.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/geometry.h"

enum { MOST_NEWTON_STEPS = 12 };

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

/* Newton's method on the level part of the miss, stepping in the face's tangent plane. Returns that miss. */
static double place_on_face(const Mesh *mesh, const Face *face, const double *x, Basis *basis)
{
    const int up = mesh->dim - 1;
    double place[3] = {0}, miss[3] = {0}, moved = 1;
    place[face->face / 2] = face->face % 2 ? 1 : -1;
    for (int k = 0; k < MOST_NEWTON_STEPS && moved > 1e-13; k++) {
        Point point;
        element_basis(mesh->dim, place, basis);
        face_point_at(mesh, face, basis, &point);
        for (int i = 0; i < up; i++)
            miss[i] = x[i] - point.x[i];
        miss[up] = -vector_dot(up, miss, point.normal) / point.normal[up];
        for (int a = 0; a < mesh->dim; a++)
            if (a != face->face / 2)
                place[a] = fmin(fmax(place[a] + vector_dot(3, point.inverse[a], miss), -1), 1);
        moved = vector_distance(3, place, basis->place);
    }
    return vector_norm(up, miss);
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
            Basis basis = {0};
            const double miss = place_on_face(mesh, disc->face, x, &basis);
            for (int k = 0; miss < least && k < element_nodes(mesh->dim - 1); k++) {
                best.index[k] = plumb->domain->surface_index[mesh_face_node(mesh, disc->face, k)];
                best.weight[k] = basis.value[element_face_node(disc->face->face, k)];
            }
            least = fmin(least, miss);
            best.plumb = miss < HIT * disc->reach;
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
