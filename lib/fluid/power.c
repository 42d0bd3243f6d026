/* Views the frame as assemble does, and has each term of the weak form add its power. */
#include "fluid/power.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "fluid/absorbing_zone.h"
#include "fluid/body_force.h"
#include "fluid/boundary_power.h"
#include "fluid/navier_slip.h"
#include "fluid/viscosity_iteration.h"

/* The first frame of a run has no mesh velocity. */
static bool view_state(Assembly *state, const Frame *frame, Error *error)
{
    const Domain *domain = state->domain;

    state->terms =
        (MomentumTerms){.viscosity = domain->setup->fluid.viscosity,
                        .density = domain->setup->fluid.density,
                        .convection = domain->setup->method.convection,
                        .skew = domain->setup->method.convection != CONVECTION_PLAIN && !domain->directions,
                        .mesh_velocity = domain_reals(domain, frame, FRAME_MESH_VELOCITY, NULL)};
    state->built_nodes = domain_reals(state->domain, frame, FRAME_REMAP_NODES, NULL);
    state->still_levels =
        frame_reals(frame, FRAME_STILL_LEVELS, EXTENT(domain->setup->boundary_count, 3), NULL);
    state->start_poses = domain_reals(domain, frame, FRAME_BODY_START, NULL);
    return clock_view(&state->clock, frame, error) &&
           hydrostatic_read(&state->hydrostatic, domain, frame, error) &&
           (state->velocity = domain_reals(domain, frame, FRAME_VELOCITY, error)) &&
           (state->poses = domain_reals(domain, frame, FRAME_BODY_POSE, error)) &&
           (state->body_velocities = domain_reals(domain, frame, FRAME_BODY_VELOCITY, error));
}

bool fluid_power(const Domain *domain, const Frame *frame, double *kinetic, FluidPower *power, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    Assembly state = {.domain = domain};
    if (!view_state(&state, frame, error))
        return false;
    double *force = body_force_is_zero(&state) ? NULL : NEW(double, (long)mesh->node_count * mesh->dim);
    bool ok = !force || body_force_add(&state, force, error);
    const FlowIntegrals integrals = cells_integrate_flow(mesh, state.velocity, force);
    free(force);
    *kinetic = state.terms.density * integrals.square / 2;
    *power = (FluidPower){state.terms.viscosity * integrals.strain, integrals.power};
    if (viscosity_varies(&domain->setup->fluid))
        ok =
            ok && viscosity_dissipation(domain, state.clock.time, state.velocity, &power->dissipation, error);
    ok = ok && flume_read(&state.flume, domain, frame, &state.hydrostatic, &state.clock, error) &&
         navier_slip_add_power(&state, power, error) && boundary_add_power(&state, frame, power, error);
    if (ok)
        absorbing_zones_add_power(&state, power);
    flume_clear(&state.flume);
    return ok;
}
