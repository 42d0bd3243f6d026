#include "remap/field_transfer.h"

#include "base/vector.h"
#include "mesh/geometry.h"
#include "mesh/locate.h"

static void locate(const Locator *locator, const Mesh *mesh, const double *x, Basis *basis, Point *point)
{
    const Location location = locator_find(locator, x);
    element_basis(mesh->dim, location.place, basis);
    cell_point(mesh, location.cell, basis, point);
}

/* The pressure is only ever a guess, so each cell takes the linear function that was at its centre. */
void transfer_fields(const Mesh *from, const FlowFields *known, const Mesh *to, const FlowFields *wanted)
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
        locate(locator, from, mesh_cell_centre(to, cell), &basis, &point);
        double *own = wanted->pressure + cell * (1 + dim);
        vector_copy(1 + dim, known->pressure + point.cell * (1 + dim), own);
        own[0] = point_pressure(from, &point, known->pressure);
    }
    locator_free(locator);
}
