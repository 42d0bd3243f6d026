/* Compares the largest unbalanced nodal force with a typical one, and runs a trial pass if it is large. */
#include "couple/idle_solver.h"

#include "base/vector.h"
#include "couple/time_history.h"
#include "domain/arrays.h"
#include "domain/rheology.h"
#include "mesh/geometry.h"

#include <stdio.h>

/* The relative error of the trial pass's guess. */
static const double TRIAL_ERROR = 1e-3;
/* In a liquid at rest, this fraction of the pressure's force stands for a typical one. */
static const double PRESSURE_FRACTION = 1e-6;

#define FINDING                                                                                              \
    "%s: the fluid solver in --loop returned its guess unchanged, but the momentum equation's residual is "  \
    "still %.1e of a typical force. "

static double largest(const Coupler *coupler, const char *name)
{
    const double *values = domain_reals(&coupler->domain, &coupler->frame, name, NULL);
    return values ? vector_largest(extent_count(domain_extent(&coupler->domain, name)), values) : 0;
}

/* The largest of the reactions on the boundary, the flow's viscous force, and a floor for rounding. */
static double typical_force(const PassLoop *loop, double length)
{
    const Coupler *coupler = loop->coupler;
    const Mesh *mesh = &coupler->domain.mesh;
    const double stress = fmax(viscosity_typical(&coupler->domain) * loop->change.speed / length,
                               PRESSURE_FRACTION * largest(coupler, FRAME_PRESSURE));
    return fmax(stress * pow(length, mesh->dim - 1 + (mesh->axis != NO_AXIS)),
                largest(coupler, FRAME_REACTION));
}

/* The momentum equation's residual over a typical force, which is at most 1. It is zero if the case's methods
 * have no residual. */
static double relative_residual(const PassLoop *loop, double length)
{
    Residual residual = {0};
    Error unused;
    const double norm = residual_check_methods(loop->coupler->domain.setup, &unused) &&
                                residual_evaluate(&residual, &loop->coupler->frame, &unused)
                            ? residual_norm(&residual, RESIDUAL_MOMENTUM)
                            : 0;
    residual_clear(&residual);
    return norm > 0 ? norm / fmax(norm, typical_force(loop, length)) : 0;
}

/* Runs one more pass from a wrong guess, and sets *idle to whether that came back unchanged. */
static bool try_wrong_guess(const PassLoop *loop, double length, bool *idle, Error *error)
{
    Coupler *coupler = loop->coupler;
    const long count = extent_count(domain_extent(&coupler->domain, FRAME_VELOCITY));
    Frame saved = {0};
    PassChange trial = {0};
    frame_copy(&saved, &coupler->frame);
    double *velocity = domain_reals(&coupler->domain, &coupler->frame, FRAME_VELOCITY, NULL);
    for (long k = 0; k < count; k++)
        velocity[k] += TRIAL_ERROR * (loop->change.speed > 0 ? velocity[k] : length);
    pass_prepare(coupler, loop->count + 1);
    const bool ok = pass_run(coupler, loop->time_scale, &trial, error);
    *idle = trial.idle;
    frame_copy(&coupler->frame, &saved);
    frame_clear(&saved);
    pass_clear(&trial);
    return ok && domain_load(&coupler->domain, &coupler->frame, error);
}

/* A good solver also returns its guess once a flow has settled. So that such a run stays fast, only the
 * first, second, fourth, eighth, ... idle step is judged, and the run's last. */
static bool is_due(Coupler *coupler)
{
    const TimeSection *time = &coupler->domain.setup->time;
    const long count = ++coupler->idle_steps;
    return !(count & (count - 1)) || time->steady ||
           time_is_over(time, frame_real(&coupler->frame, FRAME_TIME, 0));
}

bool idle_solver_check(const PassLoop *loop, double tolerance, Error *error)
{
    Coupler *coupler = loop->coupler;
    if (!loop->change.idle || frame_real(&coupler->frame, FRAME_SOLVER_ERROR, INFINITY) <= tolerance ||
        !is_due(coupler))
        return true;
    double low[3], high[3];
    const double length = mesh_bounds(&coupler->domain.mesh, low, high),
                 residual = relative_residual(loop, length);
    if (residual <= fmin(100 * tolerance, 0.1))
        return true;
    bool idle = false;
    if (!try_wrong_guess(loop, length, &idle, error))
        return false;
    if (idle)
        return fail_as(error, FAILURE_STAGE,
                       FINDING "It left a wrong guess unchanged too, so tighten its tolerance",
                       coupler->domain.setup->name, residual);
    if (!coupler->warned_of_idle)
        fprintf(stderr,
                "couple: warning: " FINDING
                "Unless that solver has equations of its own, this flow has not converged; tighten its "
                "tolerance\n",
                coupler->domain.setup->name, residual);
    coupler->warned_of_idle = true;
    return true;
}
