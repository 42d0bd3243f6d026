/* Locates each node of the new mesh in the old mesh, and evaluates the old Q2 velocity there. */
#include "remap/field_transfer.h"

#include "base/vector.h"
#include "mesh/geometry.h"
#include "mesh/locate.h"

static void evaluate_at(const Locator *locator, const Mesh *mesh, const double *x, Basis *basis, Point *point)
{
    const Location location = locator_find(locator, x);
    element_basis(mesh->dim, location.place, basis);
    cell_point(mesh, location.cell, basis, point);
}

/* The pressure serves only as an initial guess, so each new cell takes the linear function of the old cell
 * that contains its centre. */
void transfer_fields(const Mesh *from, const FlowFields *source, const Mesh *to, const FlowFields *target)
{
    const long dim = to->dim;
    Locator *locator = locator_new(from);
    Basis basis;
    Point point;
    for (int n = 0; source->velocity && n < to->node_count; n++) {
        double value[3];
        evaluate_at(locator, from, mesh_node(to, n), &basis, &point);
        point_vector(from, &point, source->velocity, value);
        vector_copy(dim, value, target->velocity + n * dim);
    }
    for (int cell = 0; source->pressure && cell < to->cell_count; cell++) {
        evaluate_at(locator, from, mesh_cell_centre(to, cell), &basis, &point);
        double *coefficients = target->pressure + cell * (1 + dim);
        vector_copy(1 + dim, source->pressure + point.cell * (1 + dim), coefficients);
        coefficients[0] = point_pressure(from, &point, source->pressure);
    }
    locator_free(locator);
}
