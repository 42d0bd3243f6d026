/* Adds the drag of the absorbing zones implicitly, lumped at the nodes by Simpson's rule. */
#include "fluid/absorbing_zone.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/geometry.h"

/* One zone's drag at a node is -rate (v.e - wave) e for each unit of measure, without the weight 2 pi r. */
typedef struct {
    double rate; /* zero outside the zone */
    double ring, wave;
} ZoneDrag;

/* Returns [node_count], which the caller frees. */
static ZoneDrag *find_drags(const Assembly *assembly, const FlumeEnd *end)
{
    const Mesh *mesh = &assembly->domain->mesh;
    ZoneDrag *drags = NEW(ZoneDrag, mesh->node_count);
    for (int node = 0; node < mesh->node_count; node++) {
        const double *x = mesh_node(mesh, node);
        const double distance = flume_distance(&assembly->flume, end, x),
                     penetration = 1 - fabs(distance) / end->section->absorb;
        if (penetration <= 0)
            continue;
        double v_wave[3];
        flume_velocity(&assembly->flume, end, distance, x, v_wave);
        drags[node] = (ZoneDrag){
            assembly->domain->setup->fluid.density * end->damping * penetration * penetration,
            mesh->axis == NO_AXIS ? 1 : 2 * M_PI * x[1 - mesh->axis], vector_dot(3, v_wave, end->inward)};
    }
    return drags;
}

/* The coefficient of the drag that a cell lumps at its node a. */
static double lumped_drag(const Mesh *mesh, int cell, int a, const ZoneDrag *drag)
{
    return drag->rate * cell_measure(mesh, cell, &element_at_nodes(mesh->dim)[a]) * drag->ring;
}

static void add_drag(Assembly *assembly, const FlumeEnd *end, int cell, int a, const ZoneDrag *drag)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const double coefficient = lumped_drag(mesh, cell, a, drag);
    vector_add(mesh->dim, coefficient * drag->wave, end->inward, assembly_force(assembly, cell, a));
    for (int i = 0; i < mesh->dim; i++)
        for (int j = 0; j < mesh->dim; j++)
            *assembly_entry(assembly, cell, a, i, a, j) += coefficient * end->inward[i] * end->inward[j];
}

void assembly_add_absorbing_zones(Assembly *assembly)
{
    const Mesh *mesh = &assembly->domain->mesh;
    for (const FlumeEnd *end = assembly->flume.ends; end < assembly->flume.ends + assembly->flume.count;
         end++) {
        ZoneDrag *drags = end->damping > 0 ? find_drags(assembly, end) : NULL;
        for (int cell = 0; drags && cell < mesh->cell_count; cell++)
            for (int a = 0; a < element_nodes(mesh->dim); a++)
                if (drags[mesh_cell(mesh, cell)[a]].rate > 0)
                    add_drag(assembly, end, cell, a, &drags[mesh_cell(mesh, cell)[a]]);
        free(drags);
    }
}

static void add_drag_power(const Assembly *state, const FlumeEnd *end, int cell, int a, const ZoneDrag *drag,
                           FluidPower *power)
{
    const Mesh *mesh = &state->domain->mesh;
    const double *v = state->velocity + (long)mesh_cell(mesh, cell)[a] * mesh->dim;
    const double coefficient = lumped_drag(mesh, cell, a, drag),
                 excess = vector_dot(mesh->dim, v, end->inward) - drag->wave;
    power->dissipation += coefficient * excess * excess;
    power->work -= coefficient * excess * drag->wave;
}

void absorbing_zones_add_power(const Assembly *state, FluidPower *power)
{
    const Mesh *mesh = &state->domain->mesh;
    for (const FlumeEnd *end = state->flume.ends; end < state->flume.ends + state->flume.count; end++) {
        ZoneDrag *drags = end->damping > 0 ? find_drags(state, end) : NULL;
        for (int cell = 0; drags && cell < mesh->cell_count; cell++)
            for (int a = 0; a < element_nodes(mesh->dim); a++)
                if (drags[mesh_cell(mesh, cell)[a]].rate > 0)
                    add_drag_power(state, end, cell, a, &drags[mesh_cell(mesh, cell)[a]], power);
        free(drags);
    }
}
