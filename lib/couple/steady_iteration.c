/* The control of a steady solve's passes: the switch from Picard's method to Newton's, the linear solver's
 * tolerance, and the tests for convergence and divergence. */
#include "couple/steady_iteration.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/balance.h"
#include "couple/viscous_passes.h"
#include "domain/arrays.h"
#include "domain/rheology.h"
#include "fluid/hydrostatic.h"

/* The linear solver's tolerance in a pass that needs an accurate solution, and the smallest tolerance that
 * the solver is ever given. */
static const double TIGHT_SOLVER_TOLERANCE = 1e-9;
static const double TIGHTEST_SOLVER_TOLERANCE = 1e-12;
/* The fraction of the pressure that rounding may leave unbalanced. */
static const double ROUNDING = 1e-16;
/* Newton's method takes over when the relative change in the velocity is below the first constant. Below the
 * second its passes are accelerated too: the Jacobian omits how the stabilising terms depend on the velocity,
 * so the final convergence is only linear. */
static const double NEWTON_RANGE = 0.15, NEWTON_ACCELERATION_RANGE = 0.01;
/* With a free surface or free bodies, Anderson's history and the unit-velocity responses are kept from pass
 * to pass only while the relative change is below this. */
static const double LINEAR_RANGE = 0.02;
/* A flow that a pass changes by less than this fraction is taken to belong to the steady state. A flow that
 * only the surface's motion in pseudo-time causes differs wholly from one pass to the next. */
static const double PERSISTENT_FLOW = 0.1;
/* The iteration has diverged after more than this many passes in a row without a new smallest change.
 * is_diverging says which limit applies. */
enum { MOST_STALLED_NEWTON = 2, MOST_STALLED_ANDERSON = 4, MOST_STALLED = 12, MOST_STALLED_LAGGING = 60 };

/* The state of one call to steady_iterate. */
typedef struct {
    SteadyIteration *steady;
    double tolerance;
    bool linear;            /* the equations are linear, so one pass solves them */
    bool flow_only;         /* there is no free surface and no free body */
    bool automatic;         /* [method] iteration = auto */
    bool newton;            /* the next pass uses Newton's linearisation, not Picard's */
    int count;              /* the passes made */
    int stalled;            /* the passes since the smallest change */
    double smallest_change; /* the smallest that any of these passes has made */
    double smallest_norm;   /* the same for the absolute change in the velocity */
} SteadyAttempt;

/* The pass's velocity_change divided by its speed. The speed is taken as at least L / pseudo_step, so that a
 * flow which tends to zero, as under a meniscus, is measured by how far it moves the surface. A change below
 * noise_speed counts as zero. */
static double relative_velocity_change(const SteadyIteration *steady)
{
    const double least_speed = steady->pseudo_step > 0 ? steady->length / steady->pseudo_step : 0;
    return steady->loop.change.velocity_change > steady->noise_speed
               ? steady->loop.change.velocity_change / fmax(steady->loop.change.speed, least_speed)
               : 0;
}

/* The linear solver's tolerance is relative to velocity and pressure together. Where a large pressure only
 * balances a body force, the velocity is therefore less accurate than that tolerance. With the speed U, the
 * cell width h, and the largest pressure p and non-hydrostatic pressure p_d, this sets
 *
 *     tolerance_factor = 10 U / max(10 U, (p_d - 10 rho U^2) h / mu),
 *     noise_speed = ROUNDING p L / mu. */
static void estimate_pressure_effects(SteadyIteration *steady)
{
    const Coupler *coupler = steady->loop.coupler;
    const Mesh *mesh = &coupler->domain.mesh;
    const FluidSection *fluid = &coupler->domain.setup->fluid;
    const double *pressure = domain_reals(&coupler->domain, &coupler->frame, FRAME_PRESSURE, NULL);
    const double speed = steady->loop.change.speed,
                 cell_width = steady->length * pow(mesh->cell_count, -1.0 / mesh->dim);
    double total = 0, dynamic = 0;
    Hydrostatic hydrostatic;
    Error unused;
    if (!hydrostatic_read(&hydrostatic, &coupler->domain, &coupler->frame, &unused))
        return;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        double centre[3];
        vector_pad(mesh->dim, mesh_cell_centre(mesh, cell), centre);
        total = fmax(total, fabs(pressure[(long)cell * (1 + mesh->dim)]));
        dynamic = fmax(dynamic,
                       fabs(pressure[(long)cell * (1 + mesh->dim)] - hydrostatic_at(&hydrostatic, centre)));
    }
    const double viscous_speed =
        (dynamic - 10 * fluid->density * speed * speed) * cell_width / viscosity_typical(&coupler->domain);
    steady->tolerance_factor = viscous_speed > 10 * speed ? 10 * speed / viscous_speed : 1;
    steady->noise_speed = ROUNDING * total * steady->length / viscosity_typical(&coupler->domain);
}

static long velocity_count(const SteadyIteration *steady)
{
    return (long)steady->loop.coupler->domain.mesh.node_count * steady->loop.coupler->domain.mesh.dim;
}

/* Sets the linear solver's tolerance as in an inexact Newton method, from the last relative change d:
 *
 *     solver_tolerance = max(0.1 min(tolerance, 0.1), 0.02 min(d, 1)^2).
 *
 * It is min(TIGHT_SOLVER_TOLERANCE, 0.1 tolerance) instead for linear equations, for the first pass from a
 * poor guess, with pseudo-time steps, and under `[method] iteration = picard`. It is also so while the
 * changes do not fall, since they may then be only the error of the loose solves. */
static void prepare_pass(void *context)
{
    const SteadyAttempt *attempt = context;
    SteadyIteration *steady = attempt->steady;
    const double tolerance = attempt->tolerance;
    Coupler *coupler = steady->loop.coupler;
    const Case *setup = coupler->domain.setup;
    const double last = fmin(1, steady->relative_change);
    steady->solver_tolerance = attempt->linear || viscosity_depends_on_rate(&setup->fluid) ||
                                       attempt->stalled > 0 || steady->tolerance_factor == 0 ||
                                       steady->pseudo_step > 0 || setup->method.iteration == ITERATION_PICARD
                                   ? fmin(TIGHT_SOLVER_TOLERANCE, 0.1 * tolerance)
                                   : fmax(0.1 * fmin(tolerance, 0.1), 0.02 * last * last);
    const double tolerance_factor = steady->tolerance_factor > 0 ? steady->tolerance_factor : 1;
    frame_put_real(&coupler->frame, FRAME_SOLVER_TOLERANCE,
                   fmax(steady->solver_tolerance * tolerance_factor, TIGHTEST_SOLVER_TOLERANCE));
    frame_remove(&coupler->frame, FRAME_SOLVER_ERROR);
    frame_put_integer(&coupler->frame, FRAME_NEWTON, attempt->newton);
    /* The bodies' velocities have little weight in the interface change, since the fluid's velocity on their
     * hulls already measures them. */
    const double speed =
        fmax(steady->loop.change.speed, steady->pseudo_step > 0 ? steady->length / steady->pseudo_step : 0);
    steady->loop.time_scale =
        steady->loop.change.speed > steady->noise_speed ? 1e-2 * steady->length / speed : 0;
}

/* Whether the last pass's linear system was solved to the tolerance: either that was asked of the stage, or
 * it reports so small a residual. A looser solve may accept its guess as it is, so its lack of change proves
 * nothing. */
static bool solved_accurately(const SteadyIteration *steady, double tolerance)
{
    return steady->solver_tolerance <= tolerance ||
           frame_real(&steady->loop.coupler->frame, FRAME_SOLVER_ERROR, INFINITY) <= tolerance;
}

/* The passes have converged when the relative change d of an accurate solve is within the tolerance. If they
 * contract by a factor c, the error that remains is only d c / (1 - c). That estimate is trusted only for
 * Newton's method on the flow alone, close to the solution, where c does not grow again. */
static bool has_converged(const SteadyIteration *steady, bool newton, double previous_change,
                          double tolerance)
{
    const double c = steady->relative_change / previous_change;
    return (steady->relative_change <= tolerance && solved_accurately(steady, tolerance)) ||
           (newton && previous_change < NEWTON_ACCELERATION_RANGE && c < 0.25 &&
            steady->solver_tolerance <= tolerance && steady->relative_change * c / (1 - c) <= tolerance);
}

/* Anderson acceleration of the fluid's velocity, for a case that has no interface state. */
static void accelerate_flow(SteadyIteration *steady, bool restart)
{
    Coupler *coupler = steady->loop.coupler;
    if (restart)
        anderson_restart(&coupler->anderson);
    anderson_mix(&coupler->anderson, velocity_count(steady), steady->loop.change.velocity_difference,
                 velocity_count(steady),
                 domain_reals(&coupler->domain, &coupler->frame, FRAME_VELOCITY, NULL));
}

/* A pseudo-time step makes the nodal normal velocity vanish, which satisfies the weak kinematic condition
 * only in a liquid at rest. Once the flow persists, surface.offset is added to the frame, and assemble
 * corrects for the difference from then on. Returns whether the array has just been added. */
static bool request_offset_if_flowing(const SteadyIteration *steady, double tolerance)
{
    Coupler *coupler = steady->loop.coupler;
    const PassChange *pass = &steady->loop.change;
    const bool flowing = pass->velocity_change < PERSISTENT_FLOW * pass->speed &&
                         pass->speed > steady->noise_speed &&
                         pass->speed * steady->pseudo_step > tolerance * steady->length;
    if (!flowing || frame_find(&coupler->frame, FRAME_SURFACE_OFFSET))
        return false;
    domain_put_reals(&coupler->domain, &coupler->frame, FRAME_SURFACE_OFFSET, NULL);
    return true;
}

/* surface.offset depends on the velocity, which is therefore part of the state that the passes must agree on.
 * Its change at the surface's nodes joins Anderson's residual, as a length. Without that, the passes diverge
 * where a steep surface lies on thin cells. */
static void append_surface_velocity_change(SteadyIteration *steady)
{
    const Domain *domain = &steady->loop.coupler->domain;
    PassChange *pass = &steady->loop.change;
    const long dim = domain->mesh.dim;
    const double time = steady->length / fmax(pass->speed, steady->length / steady->pseudo_step);
    pass->interface_update =
        RESIZE(double, pass->interface_update, pass->interface_size + domain->surface_count * dim);
    for (int s = 0; s < domain->surface_count; s++)
        for (long i = 0; i < dim; i++)
            pass->interface_update[pass->interface_size++] =
                time * pass->velocity_difference[domain->surface_nodes[s] * dim + i];
}

/* Whether the last pass moved a body on a line or a joint as far as a pass may. Such passes change the state
 * by equal amounts, so they can be neither extrapolated nor taken for a stall. */
static bool is_travelling(const Coupler *coupler)
{
    const Domain *domain = &coupler->domain;
    return (domain->setup->line_count || domain->setup->joint_count) &&
           balance_was_limited(domain, domain_reals(domain, &coupler->frame, FRAME_MESH_POSE, NULL),
                               domain_reals(domain, &coupler->frame, FRAME_BODY_POSE, NULL));
}

/* Anderson acceleration of the interface state. After a large change the earlier passes and the unit-velocity
 * responses no longer describe the problem, so both are dropped. */
static void accelerate_coupling(SteadyIteration *steady)
{
    Coupler *coupler = steady->loop.coupler;
    if (steady->relative_change > LINEAR_RANGE || is_travelling(coupler)) {
        frame_remove(&coupler->frame, FRAME_RESPONSE_LOAD);
        anderson_restart(&coupler->anderson);
    }
    if (frame_find(&coupler->frame, FRAME_SURFACE_OFFSET))
        append_surface_velocity_change(steady);
    if (coupler->domain.setup->method.coupling == COUPLING_ACCELERATED)
        pass_accelerate(coupler, &steady->loop.change);
}

/* When the flow alone diverges, its speed grows with its change and the relative change stays near 1. The
 * absolute change is therefore watched in that case. */
static bool is_diverging(const SteadyIteration *steady, SteadyAttempt *attempt)
{
    const double change = attempt->flow_only ? steady->change_norm : steady->relative_change;
    attempt->stalled = change < attempt->smallest_change ? 0 : attempt->stalled + 1;
    attempt->smallest_change = fmin(attempt->smallest_change, change);
    if (viscosity_depends_on_rate(&steady->loop.coupler->domain.setup->fluid) && !steady->lagging) {
        /* While a yield stress brings the flow to rest, only the absolute change falls. */
        attempt->stalled = steady->change_norm < attempt->smallest_norm / 2 ? 0 : attempt->stalled;
        attempt->smallest_norm = fmin(attempt->smallest_norm, steady->change_norm);
        return attempt->stalled > MOST_STALLED_VISCOUS;
    }
    if (attempt->flow_only && attempt->newton)
        return attempt->stalled > MOST_STALLED_NEWTON ||
               (change > 3 * attempt->smallest_change && steady->relative_change > NEWTON_RANGE);
    if (steady->lagging)
        return attempt->stalled > MOST_STALLED_LAGGING;
    return attempt->stalled >
           (attempt->flow_only && attempt->automatic ? MOST_STALLED_ANDERSON : MOST_STALLED);
}

/* Anderson's history is restarted after the first pass, which from rest gives only creeping flow, and again
 * at the switch from Picard's method to Newton's. Neither predicts the passes that follow it. */
static void accelerate(void *context)
{
    SteadyAttempt *attempt = context;
    SteadyIteration *steady = attempt->steady;

    if (!attempt->flow_only)
        accelerate_coupling(steady);
    else if (attempt->automatic)
        accelerate_flow(steady, attempt->newton ? steady->relative_change > NEWTON_ACCELERATION_RANGE
                                                : attempt->count <= 2);
    /* The change is compared with the flow's own speed, however slow. Picard's method removes at once the
     * flow that a moving surface has left behind in a liquid that should be at rest, whereas Newton's can
     * diverge from it. */
    const PassChange *pass = &steady->loop.change;
    if (attempt->automatic && !attempt->newton && pass->velocity_change < NEWTON_RANGE * pass->speed) {
        attempt->newton = true;
        if (attempt->flow_only)
            anderson_restart(&steady->loop.coupler->anderson);
    }
}

static PassVerdict test_convergence(void *context)
{
    SteadyAttempt *attempt = context;
    SteadyIteration *steady = attempt->steady;
    const double previous_change = steady->relative_change, previous_norm = steady->change_norm;
    estimate_pressure_effects(steady);
    steady->relative_change = attempt->linear ? 0
                                              : fmax(relative_velocity_change(steady),
                                                     steady->loop.change.interface_change / steady->length);
    steady->change_norm = vector_norm(velocity_count(steady), steady->loop.change.velocity_difference);
    progress_pass(&steady->progress, steady->loop.count, steady->relative_change);

    attempt->count++;
    if ((attempt->count == 2 || attempt->count == 3) && previous_norm > 0)
        steady->contraction = fmax(steady->contraction, steady->change_norm / previous_norm);
    if (request_offset_if_flowing(steady, attempt->tolerance)) {
        attempt->smallest_change = INFINITY;
        return VERDICT_CONTINUE;
    }
    if (has_converged(steady, attempt->flow_only && attempt->newton, previous_change, attempt->tolerance))
        return VERDICT_CONVERGED;
    /* A loose solve that changed nothing is repeated, and prepare_pass then asks for a tight one. */
    if (steady->relative_change <= attempt->tolerance)
        return VERDICT_REPEAT;
    if (is_travelling(steady->loop.coupler)) {
        attempt->smallest_change = INFINITY;
        return VERDICT_CONTINUE;
    }
    return is_diverging(steady, attempt) ? VERDICT_DIVERGED : VERDICT_CONTINUE;
}

static void report_divergence(void *context, Error *error)
{
    const SteadyIteration *steady = ((const SteadyAttempt *)context)->steady;
    error_raise(error, FAILURE_COUPLING, "the passes still change the state by %.1e after %d of them",
                steady->relative_change, steady->loop.count);
}

bool steady_iterate(SteadyIteration *steady, double tolerance, bool good_guess, Error *error)
{
    Coupler *coupler = steady->loop.coupler;
    const Iteration iteration = coupler->domain.setup->method.iteration;
    static const PassControl control = {prepare_pass, test_convergence, accelerate, report_divergence};
    SteadyAttempt attempt = {.steady = steady,
                             .tolerance = tolerance,
                             .linear = coupler->domain.setup->fluid.density == 0 &&
                                       !viscosity_depends_on_rate(&coupler->domain.setup->fluid) &&
                                       pass_is_uncoupled(&coupler->domain),
                             .flow_only = pass_is_uncoupled(&coupler->domain),
                             .automatic = iteration == ITERATION_AUTO,
                             .newton =
                                 iteration == ITERATION_AUTO ? good_guess : iteration == ITERATION_NEWTON,
                             .smallest_change = INFINITY,
                             .smallest_norm = INFINITY};
    steady->relative_change = 1;
    steady->contraction = 0;
    steady->tolerance_factor = good_guess ? steady->tolerance_factor : 0;
    frame_remove(&coupler->frame, FRAME_RESPONSE_LOAD);
    return pass_loop_run(&steady->loop, &control, &attempt, error);
}
