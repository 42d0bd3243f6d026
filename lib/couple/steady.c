/* Runs couple/steady_iteration.h and linear/newton.h under each strategy in turn. A strategy that follows a
 * failure starts from a saved copy of the frame. */
#include "couple/steady.h"

#include "base/vector.h"
#include "case/surface_rules.h"
#include "couple/bound_history.h"
#include "couple/continuation.h"
#include "couple/grid_sequencing.h"
#include "couple/idle_solver.h"
#include "couple/interrupt.h"
#include "couple/remedy.h"
#include "domain/free_surface.h"
#include "domain/rheology.h"
#include "fluid/hydrostatic.h"
#include "fluid/picard_bound.h"
#include "frame/arrays.h"
#include "linear/newton.h"
#include "mesh/geometry.h"
#include "tracking/solid_outline.h"

#include <stdio.h>
#include <string.h>

/* Tolerances on a pass's relative change: for the answer, and for the intermediate steps of a
 * continuation. */
static const double DEFAULT_TOLERANCE = 1e-7, CONTINUATION_TOLERANCE = 1e-2;
/* time.lag is the time in which the fastest fluid travels this fraction of the domain's depth. */
static const double LAG_DEPTH_FRACTION = 0.4;
enum { MOST_PASSES = 400, PASSES_BEFORE_NEWTON = 60, MOST_NEWTON_ITERATIONS = 100 };
/* Passes whose relative change is below this are near the answer, however slowly they converge. */
static const double SLOW_CHANGE = 1e-2;
/* The Picard bound needs its own direct factorisation. On a larger 3D mesh than this, that could cost more
 * than the solver that --loop names. */
enum { MOST_CELLS_FOR_BOUND_3D = 4000 };

/* In a domain with no open side, the surface is found by pseudo-transient continuation: each pass moves it by
 * one implicit step in pseudo-time. With the domain's size L and the restoring stress
 * S = rho g L + sigma / L, the step is
 *
 *     time.pseudo = 1e4 mu / S + 1e3 L sqrt(rho / S),
 *
 * which is far longer than both the viscous relaxation time and the period of a wave. */
static bool set_pseudo_step(SteadyIteration *steady, Error *error)
{
    const Domain *domain = &steady->loop.coupler->domain;
    const Mesh *mesh = &domain->mesh;
    const FluidSection *fluid = &domain->setup->fluid;
    Hydrostatic hydrostatic;
    if (!domain->surface_count || steady_surface_is_streamline(domain))
        return true;
    if (!hydrostatic_read(&hydrostatic, domain, &steady->loop.coupler->frame, error))
        return false;
    double stress = fmax(0, -hydrostatic.gradient[mesh->dim - 1]) * steady->length, tension[3];
    for (int side = 0; side < mesh->side_count; side++) {
        if (domain->roles[side].type != BOUNDARY_SURFACE)
            continue;
        if (!expression_at(domain->roles[side].section->tension, mesh->dim, hydrostatic.datum, 0, tension,
                           error))
            return false;
        stress += fabs(tension[0]) / steady->length;
    }
    if (stress == 0)
        return fail_input(error,
                          "%s: nothing decides the steady surface's shape; give the fluid `gravity` or the "
                          "surface `tension`, or add a [time] section",
                          domain->setup->name);
    steady->pseudo_step =
        1e4 * viscosity_typical(domain) / stress + 1e3 * steady->length * sqrt(fluid->density / stress);
    frame_put_real(&steady->loop.coupler->frame, FRAME_TIME_PSEUDO, steady->pseudo_step);
    return true;
}

/* The b of couple/continuation.h at the frame's state. It only guides the step sizes, so 0, for unknown, is
 * returned where the bound is too costly or cannot be computed. */
static double estimate_bound_rate(const Coupler *coupler)
{
    const Mesh *mesh = &coupler->domain.mesh;
    double bound = 0;
    Error unused;
    if ((mesh->dim == 3 && mesh->cell_count > MOST_CELLS_FOR_BOUND_3D) ||
        !picard_bound(&coupler->domain, &coupler->frame, false, &bound, &unused) || !isfinite(bound))
        return 0;
    return bound / frame_real(&coupler->frame, FRAME_CONTINUATION, 1);
}

/* The remedy for the failed attempt, or none if the passes have reached their limit. */
static Remedy available_remedy(const SteadyIteration *steady, const Error *error)
{
    return steady->loop.count < steady->loop.limit ? remedy_for(error->failure) : (Remedy){0};
}

/* Returns to a saved frame, but keeps the iteration.history of the passes made since. */
static bool restore_frame(Coupler *coupler, Frame *saved, Error *error)
{
    bound_history_copy(&coupler->frame, saved);
    frame_copy(&coupler->frame, saved);
    return domain_load(&coupler->domain, &coupler->frame, error);
}

/* b for creeping flow, which is what one pass from rest gives. */
static double creeping_bound_rate(SteadyIteration *steady)
{
    Error unused;
    return steady_iterate(steady, INFINITY, false, &unused) ? estimate_bound_rate(steady->loop.coupler) : 0;
}

/* Continuation in the Reynolds number, after the attempt at its full value has failed. `reached` holds the
 * initial frame on entry, and afterwards the last converged one. */
static bool solve_by_continuation(SteadyIteration *steady, double tolerance, Frame *reached,
                                  Continuation *continuation, Error *error)
{
    Coupler *coupler = steady->loop.coupler;
    if (!restore_frame(coupler, reached, error))
        return false;
    continuation->bound_rate = creeping_bound_rate(steady);
    for (bool found = false;;) {
        if (!found && !(restore_frame(coupler, reached, error) && continuation_shorten_step(continuation)))
            return false;
        frame_put_real(&coupler->frame, FRAME_CONTINUATION, continuation->next);
        found = steady_iterate(steady, continuation->next < 1 ? CONTINUATION_TOLERANCE : tolerance,
                               continuation->reached > 0, error);
        if (found ? continuation->next == 1 : !available_remedy(steady, error).continuation)
            return found;
        if (found) {
            frame_copy(reached, &coupler->frame);
            continuation_advance(continuation, steady->contraction, estimate_bound_rate(coupler));
        }
    }
}

static void report_no_steady_state(const Domain *domain, double fraction, Error *error)
{
    const MethodSection *method = &domain->setup->method;
    const Error cause = *error;
    char reached[64] = "";
    if (fraction > 0)
        snprintf(reached, sizeof reached, " beyond %.3g of its Reynolds number", fraction);
    const char *cure = method->coupling == COUPLING_PLAIN && !pass_is_uncoupled(domain)
                           ? "Set [method] coupling = accelerated. Or there"
                       : method->iteration == ITERATION_PICARD ? "Set [method] iteration = auto. Or there"
                                                               : "There";
    error_raise(error, cause.failure,
                "%s: no steady state was found%s: %.1500s. %s may be none, or none on so coarse a mesh; "
                "give the case a [time] section",
                domain->setup->name, reached, cause.message, cure);
}

/* A guess from a coarser mesh or another run is first given to Newton's method. If that fails, Picard's
 * method, which converges from farther away, starts from the same guess. */
static bool solve_directly(SteadyIteration *steady, double tolerance, Error *error)
{
    if (!steady->loop.coupler->has_guess && !grid_sequencing_guess(steady))
        return steady_iterate(steady, tolerance, false, error);
    Frame guess = {0};
    frame_copy(&guess, &steady->loop.coupler->frame);
    const bool found = steady_iterate(steady, tolerance, true, error) ||
                       (remedy_exists(available_remedy(steady, error)) &&
                        restore_frame(steady->loop.coupler, &guess, error) &&
                        steady_iterate(steady, tolerance, false, error));
    frame_clear(&guess);
    return found;
}

/* Whether gravity or tension resists a change in the surface's shape. */
static bool surface_is_stiff(const Domain *domain)
{
    bool stiff = !expression_is_zero(domain->setup->fluid.gravity);
    for (int k = 0; k < domain->setup->boundary_count; k++)
        stiff |= !expression_is_zero(domain->setup->boundaries[k].tension);
    return stiff && domain->surface_count;
}

/* If the domain has an open side, solve_directly moves the surface to a streamline, which ignores the
 * surface's stiffness. Otherwise it moves the surface to a balance of stresses, which ignores the flow along
 * it. Either can fail where both effects matter. Here each pass instead moves the surface by a short step in
 * pseudo-time, time.lag, which is slower but stable. One preliminary pass measures the speed that sets the
 * step. */
static bool solve_with_lag(SteadyIteration *steady, double tolerance, Frame *initial, Error *error)
{
    Coupler *coupler = steady->loop.coupler;
    const Mesh *mesh = &coupler->domain.mesh;
    const Error cause = *error;
    if (!restore_frame(coupler, initial, error))
        return false;
    double low[3], high[3];
    mesh_bounds(mesh, low, high);
    const bool solved = steady_iterate(steady, INFINITY, false, error);
    if (!solved || steady->loop.change.speed <= steady->noise_speed) {
        /* With no speed to set the step by, the failure of solve_directly is the one to report. */
        if (solved || remedy_exists(remedy_for(error->failure)))
            *error = cause;
        return false;
    }
    const double lag =
        LAG_DEPTH_FRACTION * (high[mesh->dim - 1] - low[mesh->dim - 1]) / steady->loop.change.speed;
    frame_put_real(initial, FRAME_TIME_LAG, steady->pseudo_step > 0 ? fmin(lag, steady->pseudo_step) : lag);
    frame_remove(initial, FRAME_TIME_PSEUDO);
    steady->pseudo_step = 0;
    steady->lagging = true;
    return restore_frame(coupler, initial, error) && steady_iterate(steady, tolerance, false, error);
}

static bool report_iteration(void *context, int count, double change, Error *error)
{
    SteadyIteration *steady = context;
    steady->loop.coupler->passes++;
    steady->loop.coupler->newton_iterations++;
    progress_pass(&steady->progress, steady->loop.count = count, change);
    return interrupt_check(error);
}

bool steady_may_track(const Domain *domain)
{
    return case_suits_tracking(domain->setup, domain->mesh.dim) && solid_outline_is_known(domain);
}

double steady_tolerance(const Case *setup)
{
    return setup->method.coupling_tolerance > 0 ? setup->method.coupling_tolerance : DEFAULT_TOLERANCE;
}

static bool solve_by_newton(SteadyIteration *steady, Error *error)
{
    Coupler *coupler = steady->loop.coupler;
    NewtonSolve solve = {.tolerance = steady_tolerance(coupler->domain.setup),
                         .may_track = steady_may_track(&coupler->domain),
                         .count = steady->loop.count,
                         .limit = (int)fmin(steady->loop.limit, steady->loop.count + MOST_NEWTON_ITERATIONS),
                         .report = report_iteration,
                         .context = steady};
    return newton_solve(&solve, &coupler->domain, &coupler->frame, error);
}

/* The passes are many times cheaper than Newton's iterations, so they come first. If they are only slow,
 * Newton's method carries on from where they are. */
static bool solve_coupled(SteadyIteration *steady, double tolerance, Frame *initial, Error *error)
{
    const int limit = steady->loop.limit;
    steady->loop.limit = (int)fmin(limit, PASSES_BEFORE_NEWTON);
    const bool found = steady_iterate(steady, tolerance, false, error),
               slow = !found && steady->loop.count == steady->loop.limit &&
                      error->failure == FAILURE_COUPLING && steady->relative_change < SLOW_CHANGE;
    steady->loop.limit = limit;
    return found ||
           (remedy_exists(available_remedy(steady, error)) &&
            (slow || restore_frame(steady->loop.coupler, initial, error)) && solve_by_newton(steady, error));
}

/* A user's stages, and the paper's methods, have only the passes. For the flow alone those are Newton's
 * already. */
static bool solve_by_passes(SteadyIteration *steady, double tolerance, Frame *initial,
                            Continuation *continuation, Error *error)
{
    const Domain *domain = &steady->loop.coupler->domain;
    bool found = solve_directly(steady, tolerance, error);
    if (!found && available_remedy(steady, error).lag_surface &&
        domain->setup->method.coupling == COUPLING_ACCELERATED && surface_is_stiff(domain))
        found = solve_with_lag(steady, tolerance, initial, error);
    if (!found && available_remedy(steady, error).continuation && domain->setup->fluid.density > 0)
        found = solve_by_continuation(steady, tolerance, initial, continuation, error);
    return found && idle_solver_check(&steady->loop, tolerance, error);
}

static bool has_absorbing_zone(const Case *setup)
{
    bool any = false;
    for (int k = 0; k < setup->boundary_count; k++)
        any |= setup->boundaries[k].absorb > 0;
    return any;
}

/* The passes cannot move a tracked surface to a steady state, nor calm a wave maker. They would also leave a
 * guess that is an unstable state, and an absorbing zone's drag defeats their preconditioner. */
static bool solve_with_fallbacks(SteadyIteration *steady, Error *error)
{
    Coupler *coupler = steady->loop.coupler;
    const Case *setup = coupler->domain.setup;
    const bool needs_newton = coupler->domain.directions || coupled_has_wave_side(setup),
               has_newton = !stages_are_piped(coupler->stages) &&
                            residual_check_methods(setup, &(Error){0}) &&
                            setup->method.coupling == COUPLING_ACCELERATED && !setup->method.bound &&
                            !viscosity_depends_on_rate(&setup->fluid) && !pass_is_uncoupled(&coupler->domain);
    if (needs_newton && stages_are_piped(coupler->stages))
        return fail_input(error,
                          "%s: the stages of --loop cannot find a steady state with a current, or with a "
                          "surface that is not a height; leave out --loop, or add a [time] section",
                          setup->name);
    Continuation continuation = CONTINUATION_START;
    Frame initial = {0};
    frame_put_integer(&coupler->frame, FRAME_RETRY, 1);
    frame_copy(&initial, &coupler->frame);
    const bool found = needs_newton || (has_newton && (coupler->has_guess || has_absorbing_zone(setup)))
                           ? solve_by_newton(steady, error)
                       : has_newton
                           ? solve_coupled(steady, steady_tolerance(setup), &initial, error)
                           : solve_by_passes(steady, steady_tolerance(setup), &initial, &continuation, error);
    frame_clear(&initial);
    if (!found && remedy_exists(remedy_for(error->failure)))
        report_no_steady_state(&coupler->domain, continuation.reached, error);
    else if (!found && error->status == STATUS_BAD_INPUT &&
             !strstr(error->message, coupler->domain.setup->name))
        error_prefix(error, "%s", coupler->domain.setup->name);
    return found;
}

bool coupler_find_steady(Coupler *coupler, int *passes, Error *error)
{
    double low[3], high[3];
    const int limit = coupler->domain.setup->method.passes;
    SteadyIteration steady = {.loop = {.coupler = coupler, .limit = limit ? limit : MOST_PASSES},
                              .length = mesh_bounds(&coupler->domain.mesh, low, high),
                              .progress =
                                  progress_start(coupler->quiet || coupler->domain.setup->method.bound, 0)};
    frame_put_integer(&coupler->frame, FRAME_STEP, 1);
    pass_prepare(coupler, 1);
    if (!set_pseudo_step(&steady, error))
        return false;
    if (coupler->predict_only)
        return true;
    const bool ok = solve_with_fallbacks(&steady, error);
    progress_end(&steady.progress);
    pass_clear(&steady.loop.change);
    *passes = steady.loop.count;
    return ok;
}

/* A wave side that has only a current makes none. */
static bool makes_waves(const Case *setup)
{
    bool any = false;
    for (int k = 0; k < setup->boundary_count; k++)
        any |= setup->boundaries[k].wave_height > 0 || setup->boundaries[k].elevation;
    return any;
}

bool coupler_solve_steady(Coupler *coupler, Error *error)
{
    int passes = 0;
    if (makes_waves(coupler->domain.setup))
        return fail_input(
            error,
            "%s: a side makes waves, so there is no steady state; add a [time] section, or find the "
            "response to small waves with --response",
            coupler->domain.setup->name);
    return coupler_find_steady(coupler, &passes, error) &&
           (coupler->predict_only || coupler_record(coupler, passes, error));
}
