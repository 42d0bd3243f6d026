/* Compares the largest unbalanced nodal force with the largest reaction on the boundary, or with the viscous
 * force of the flow if that is more. */
#include "couple/idle_solver.h"

#include "base/vector.h"
#include "domain/arrays.h"

#include <stdio.h>

static double typical_force(const SteadyIteration *steady)
{
    const Domain *domain = &steady->loop.coupler->domain;
    const double *reaction = domain_reals(domain, &steady->loop.coupler->frame, FRAME_REACTION, NULL);
    const double viscous = domain->setup->fluid.viscosity * steady->loop.change.speed *
                           pow(steady->length, domain->mesh.dim - 2 + (domain->mesh.axis != NO_AXIS));
    return fmax(viscous,
                reaction ? vector_largest(extent_count(domain_extent(domain, FRAME_REACTION)), reaction) : 0);
}

void idle_solver_warn(const SteadyIteration *steady, double tolerance)
{
    const Coupler *coupler = steady->loop.coupler;
    if (frame_find(&coupler->frame, FRAME_SOLVER_ERROR) || steady->loop.change.velocity_change > 0 ||
        steady->loop.change.speed <= steady->noise_speed)
        return;
    Residual residual = {0};
    Error unused;
    const double relative = residual_evaluate(&residual, &coupler->frame, &unused)
                                ? residual_norm(&residual, RESIDUAL_MOMENTUM) / typical_force(steady)
                                : 0;
    residual_clear(&residual);
    if (relative > 100 * tolerance)
        fprintf(stderr,
                "couple: %s: the fluid solver in --loop returned its guess unchanged, but the momentum "
                "equation's "
                "residual is still %.1e of a typical force. Unless that solver has equations of its own, "
                "this flow "
                "has not converged; make it solve to the frame's `solver.tolerance`\n",
                coupler->domain.setup->name, relative);
}
