/* Takes the approach from the newest earlier time level, so it needs no state of its own. */
#include "fluid/impact_relaxation.h"

#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/hull_approach.h"
#include "domain/rheology.h"

#include <stdlib.h>

/* The initial condition's approach is an impulsive start, which takes no time. */
bool assembly_relax_impacts(const Assembly *assembly, const Frame *frame, Error *error)
{
    const Domain *domain = assembly->domain;
    const Clock *clock = &assembly->clock;
    if (!domain->directions || !domain->setup->body_count || !clock->levels || clock->past[0] <= 0)
        return true;
    TimeLevel last;
    if (!(last.nodes = domain_past(domain, clock, frame, FRAME_MESH_NODES, error)) ||
        !(last.poses = domain_past(domain, clock, frame, FRAME_BODY_POSE, error)) ||
        !(last.body_velocities = domain_past(domain, clock, frame, FRAME_BODY_VELOCITY, error)) ||
        !(last.velocity = domain_past(domain, clock, frame, FRAME_VELOCITY, error)))
        return false;
    const FluidSection *fluid = &domain->setup->fluid;
    const double finest = frame_real(frame, FRAME_REMAP_FINEST, 0),
                 least_rate = sqrt(vector_norm(3, assembly->hydrostatic.gravity) / finest) +
                              viscosity_least(domain) / (fluid->density * finest * finest);
    double *approach = hull_approach(domain, &last, assembly->projectors);
    for (long node = 0; node < domain->mesh.node_count; node++) {
        const double *a = approach + 2 * node, *projector = assembly->projectors + 4 * node,
                     speed = vector_norm(2, a);
        const double decay =
            speed > 0 ? exp((clock->past[0] - clock->time) * (4 * speed / finest + least_rate)) : 0;
        for (long i = 0; i < 2; i++)
            assembly->dirichlet[2 * node + i] += decay * (a[i] - vector_dot(2, projector + 2 * i, a));
    }
    free(approach);
    return true;
}
