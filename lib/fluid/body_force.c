/* Evaluates the body forces at the nodes. */
#include "fluid/body_force.h"

#include "base/vector.h"
#include "domain/tank_motion.h"
#include "mesh/geometry.h"

bool body_force_is_zero(const Assembly *assembly)
{
    const Case *setup = assembly->domain->setup;
    return expression_is_zero(setup->fluid.force) && expression_is_zero(setup->frame.angle) &&
           vector_largest(3, assembly->hydrostatic.driving) == 0;
}

bool body_force_add(const Assembly *assembly, double *force, Error *error)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const FluidSection *fluid = &assembly->domain->setup->fluid;
    const bool uniform = !expression_uses(fluid->force, VARIABLE_X) &&
                         !expression_uses(fluid->force, VARIABLE_Y) &&
                         !expression_uses(fluid->force, VARIABLE_Z);
    const TankMotion *tank = &assembly->hydrostatic.tank;
    double given[3];
    for (int node = 0; node < mesh->node_count; node++) {
        const double *x = mesh_node(mesh, node);
        double *sum = force + (long)node * mesh->dim;
        if ((!node || !uniform) &&
            !expression_at(fluid->force, mesh->dim, x, assembly->clock.time, given, error))
            return false;
        vector_add(mesh->dim, 1, assembly->hydrostatic.driving, sum);
        vector_add(mesh->dim, 1, given, sum);
        if (tank->turns)
            tank_add_rotation_force(tank, mesh->dim, x, fluid->density, sum);
    }
    return true;
}

void assembly_add_coriolis(Assembly *assembly)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const TankMotion *tank = &assembly->hydrostatic.tank;
    for (int cell = 0; tank->turns && cell < mesh->cell_count; cell++)
        for (int a = 0; a < element_nodes(mesh->dim); a++) {
            const double mass = assembly->domain->setup->fluid.density *
                                cell_measure(mesh, cell, &element_at_nodes(mesh->dim)[a]);
            /* W - W' is 2 W, but is skew whatever the differences' error. */
            for (int i = 0; i < mesh->dim; i++)
                for (int j = 0; j < mesh->dim; j++)
                    *assembly_entry(assembly, cell, a, i, a, j) +=
                        mass * (tank->spin[i][j] - tank->spin[j][i]);
        }
}
