/* The fluid's first state, and the energy of any. */
#include "fluid/initial_state.h"

#include "base/vector.h"
#include "domain/arrays.h"
#include "fem/rigid.h"
#include "fluid/hydrostatic.h"

bool fluid_start(const Domain *domain, Frame *frame, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const long bodies = domain->setup->body_count;
    double *velocity = frame_put_reals(frame, FRAME_VELOCITY, EXTENT(mesh->node_count, mesh->dim), NULL);
    for (int node = 0; node < mesh->node_count; node++) {
        double value[3];
        if (!expression_at(domain->setup->fluid.velocity, mesh->dim, mesh_node(mesh, domain->master[node]), 0,
                           value, error))
            return false;
        vector_copy(mesh->dim, value, velocity + (long)node * mesh->dim);
    }
    hydrostatic_datum(domain, frame_put_reals(frame, FRAME_PRESSURE_DATUM, EXTENT(3), NULL));
    Hydrostatic still;
    const double *poses = frame_reals(frame, FRAME_BODY_POSE, EXTENT(bodies, POSE_SIZE), error);
    if (!poses || !hydrostatic_read(&still, domain, frame, error))
        return false;
    hydrostatic_add(&still, mesh, 1,
                    frame_put_reals(frame, FRAME_PRESSURE, EXTENT(mesh->cell_count, 1 + mesh->dim), NULL));
    double *loads = frame_put_reals(frame, FRAME_BODY_LOAD, EXTENT(bodies, DIRECTIONS), NULL);
    hydrostatic_loads(&still, domain, poses, loads, NULL);
    for (long k = 0; k < bodies * DIRECTIONS; k++)
        loads[k] *= domain_direction_exists(domain, (int)(k % DIRECTIONS));
    return true;
}
