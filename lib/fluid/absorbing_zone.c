/* Adds the drag of the absorbing zones implicitly, lumped at the nodes by Simpson's rule. */
#include "fluid/absorbing_zone.h"

#include "base/vector.h"
#include "mesh/geometry.h"

/* Adds one zone's drag at the cell's node a. */
static void add_drag(Assembly *assembly, const FlumeEnd *end, int cell, int a)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const double *x = mesh_node(mesh, mesh_cell(mesh, cell)[a]);
    const double penetration = 1 - fabs(flume_distance(&assembly->flume, end, x)) / end->section->absorb;
    if (penetration <= 0)
        return;
    Point point;
    double v_wave[3];
    cell_point(mesh, cell, &element_at_nodes(mesh->dim)[a], &point);
    flume_velocity(&assembly->flume, end, x, v_wave);
    const double drag = assembly->domain->setup->fluid.density * end->damping * penetration * penetration *
                        point.measure * point.ring;
    vector_add(mesh->dim, drag * vector_dot(3, v_wave, end->inward), end->inward,
               assembly_force(assembly, cell, a));
    for (int i = 0; i < mesh->dim; i++)
        for (int j = 0; j < mesh->dim; j++)
            *assembly_entry(assembly, cell, a, i, a, j) += drag * end->inward[i] * end->inward[j];
}

void assembly_add_absorbing_zones(Assembly *assembly)
{
    const Mesh *mesh = &assembly->domain->mesh;
    for (int k = 0; k < assembly->flume.count; k++)
        for (int cell = 0; assembly->flume.ends[k].damping > 0 && cell < mesh->cell_count; cell++)
            for (int a = 0; a < element_nodes(mesh->dim); a++)
                add_drag(assembly, &assembly->flume.ends[k], cell, a);
}
