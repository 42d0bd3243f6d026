#include "remap/carry.h"

#include "base/vector.h"
#include "mesh/geometry.h"
#include "mesh/locate.h"

enum { MOST_NEWTON_STEPS = 12 };

static void locate(const Locator *locator, const Mesh *mesh, const double *x, Basis *basis, Point *point)
{
    const Location location = locator_find(locator, x);
    element_basis(mesh->dim, location.place, basis);
    cell_point(mesh, location.cell, basis, point);
}

/* The pressure is only ever a guess, so each cell takes the linear function that was at its centre. */
void carry_fields(const Mesh *from, const Fields *known, const Mesh *to, const Fields *wanted)
{
    const long dim = to->dim;
    Locator *locator = locator_new(from);
    Basis basis;
    Point point;
    for (int n = 0; known->velocity && n < to->node_count; n++) {
        double value[3];
        locate(locator, from, mesh_node(to, n), &basis, &point);
        point_vector(from, &point, known->velocity, value);
        vector_copy(dim, value, wanted->velocity + n * dim);
    }
    for (int cell = 0; known->pressure && cell < to->cell_count; cell++) {
        locate(locator, from, mesh_node(to, mesh_cell(to, cell)[element_nodes(to->dim) / 2]), &basis, &point);
        double *own = wanted->pressure + cell * (1 + dim);
        vector_copy(1 + dim, known->pressure + point.cell * (1 + dim), own);
        own[0] = point_pressure(from, &point, known->pressure);
    }
    locator_free(locator);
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

/* A bound from below on the level distance from the face to x. */
static double face_distance(const Mesh *mesh, const Face *face, const double *x)
{
    const int up = mesh->dim - 1, count = element_nodes(up);
    const double *middle = mesh_node(mesh, mesh_face_node(mesh, face, count / 2));
    double reach = 0;
    for (int k = 0; k < count; k++)
        reach = fmax(reach, vector_distance(up, middle, mesh_node(mesh, mesh_face_node(mesh, face, k))));
    return vector_distance(up, middle, x) - 1.5 * reach;
}

SurfacePlace surface_place(const Domain *domain, const Mesh *mesh, const double *x)
{
    SurfacePlace best = {{0}, {0}};
    double least = INFINITY;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->type != BOUNDARY_SURFACE || face_distance(mesh, face, x) > least)
            continue;
        Basis basis;
        const double miss = place_on_face(mesh, face, x, &basis);
        for (int k = 0; miss < least && k < element_nodes(mesh->dim - 1); k++) {
            best.index[k] = domain->surface_index[mesh_face_node(mesh, face, k)];
            best.weight[k] = basis.value[element_face_node(face->face, k)];
        }
        least = fmin(least, miss);
    }
    return best;
}

/* By differences, so that a level surface stays level to the last bit. */
double surface_value(const SurfacePlace *place, const double *values, long stride)
{
    const double first = values[place->index[0] * stride];
    double sum = 0;
    for (int k = 1; k < MOST_FACE_NODES; k++)
        sum += place->weight[k] * (values[place->index[k] * stride] - first);
    return first + sum;
}
