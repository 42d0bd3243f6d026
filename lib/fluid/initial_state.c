/* Evaluates the case's initial velocity at the nodes, or with none takes its current, and starts the pressure
 * and the loads as those of a fluid at rest. */
#include "fluid/initial_state.h"

#include "base/vector.h"
#include "domain/arrays.h"
#include "fluid/exterior.h"
#include "fluid/flume.h"

bool fluid_start(const Domain *domain, Frame *frame, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const long bodies = domain->setup->body_count;
    double *velocity = domain_put_reals(domain, frame, FRAME_VELOCITY, NULL);
    double value[3];
    flume_stream(domain, value);
    for (int node = 0; node < mesh->node_count; node++) {
        if (domain->setup->fluid.velocity &&
            !expression_at(domain->setup->fluid.velocity, mesh->dim, mesh_node(mesh, domain->master[node]), 0,
                           value, error))
            return false;
        vector_copy(mesh->dim, value, velocity + (long)node * mesh->dim);
    }
    hydrostatic_datum(domain, domain_put_reals(domain, frame, FRAME_PRESSURE_DATUM, NULL));
    Hydrostatic hydrostatic;
    const double *poses = domain_reals(domain, frame, FRAME_BODY_POSE, error);
    if (!poses || !hydrostatic_read(&hydrostatic, domain, frame, error))
        return false;
    exterior_start(domain, &hydrostatic, frame);
    hydrostatic_add(&hydrostatic, mesh, 1, domain_put_reals(domain, frame, FRAME_PRESSURE, NULL));
    double *loads = domain_put_reals(domain, frame, FRAME_BODY_LOAD, NULL);
    hydrostatic_loads(&hydrostatic, domain, poses, loads, NULL);
    for (long k = 0; k < bodies * DIRECTIONS; k++)
        loads[k] *= domain_direction_exists(domain, (int)(k % DIRECTIONS));
    return true;
}
