/* The stopping rule of a time step's passes, and the rule for renewing the unit-velocity responses. w_0 is
 * the first weight of the BDF formula, weights[0] in domain/clock.h. */
#include "couple/step_iteration.h"

#include "base/vector.h"
#include "couple/idle_solver.h"
#include "couple/pass_loop.h"
#include "couple/remedy.h"
#include "couple/viscous_passes.h"
#include "domain/clock.h"
#include "domain/rheology.h"
#include "domain/tank_motion.h"
#include "domain/unit_response.h"
#include "frame/arrays.h"
#include "mesh/geometry.h"

/* The iteration error that a step may keep, as a fraction of the interface's motion in that step. */
static const double DEFAULT_TOLERANCE = 1e-4, TRACKED_TOLERANCE = 3e-3;
/* The estimate of the contraction factor is never below the first constant. Each time that it is carried to a
 * new step it is multiplied by the second, so that a second pass eventually measures it again. */
static const double SMALLEST_CONTRACTION = 0.01, CONTRACTION_GROWTH = 1.1;
enum { MOST_PASSES = 25, MOST_TRACKED_PASSES = 12, MOST_PLAIN_PASSES = 100 };
/* A step that is still converging slowly after this pass renews the unit-velocity responses. */
enum { RENEWAL_PASS = 4 };
enum { CONDENSATION_PASSES = 2 };
/* Bodies that rest in Coulomb contact have no motion by which to judge a change. It is negligible below this
 * fraction of the distance that they would fall in a step. */
static const double RESTING_FRACTION = 1e-6;

#define PLAIN_CAUSE                                                                                          \
    "because the fluid's added mass and drag outweigh a body's own inertia, or the surface is stiff for "    \
    "the step. Set [method] coupling = accelerated"

typedef struct {
    PassLoop loop; /* its time_scale is 1 / w_0, since the BDF formula gives dx = dU / w_0 */
    double tolerance;
    double rounding;     /* a length that is lost in the rounding of the mesh's coordinates */
    double contraction;  /* the estimated ratio of a pass's interface change to the previous pass's */
    double carried;      /* that ratio for a second pass, which alone is not helped by Anderson's mixing */
    double first_change; /* the interface change in the first pass */
    double last_change;  /* the interface change in the latest pass that did not converge */
    int unconverged;     /* the number of passes that ran to their end without converging */
    bool renewed;        /* this attempt at the step has had the unit-velocity responses renewed */
} StepIteration;

/* fluidstep computes the responses again when body.response is missing. That changes the fixed-point map, so
 * Anderson's history is dropped. */
static void renew_responses(StepIteration *step)
{
    Frame *frame = &step->loop.coupler->frame;
    frame_remove(frame, FRAME_RESPONSE_LOAD);
    frame_put_real(frame, FRAME_RESPONSE_TIME, step->loop.time_scale);
    frame_put_integer(frame, FRAME_EXTRA_PASSES, 0);
    frame_remove(frame, FRAME_FEWEST_PASSES);
    anderson_restart(&step->loop.coupler->anderson);
    step->renewed = true;
}

/* The responses are renewed when 1 / w_0 has changed by more than 10% since they were computed, or when the
 * extra passes (see save_statistics) exceed twice the number of free directions. Responses without
 * flows come from one factorisation, which costs only a few passes. */
static bool responses_are_due(const StepIteration *step)
{
    const Frame *frame = &step->loop.coupler->frame;
    const UnitResponses responses = unit_responses_view(&step->loop.coupler->domain, frame);
    return fabs(step->loop.time_scale / frame_real(frame, FRAME_RESPONSE_TIME, INFINITY) - 1) > 0.1 ||
           frame_integer(frame, FRAME_EXTRA_PASSES, 0) >
               (responses.count && !responses.velocity ? CONDENSATION_PASSES : 2 * responses.count);
}

/* Saves the contraction factor for the next step, and counts the extra passes: those beyond the fewest that
 * any step has needed since the responses were renewed. */
static void save_statistics(const StepIteration *step, int count)
{
    Frame *frame = &step->loop.coupler->frame;
    const int before = frame_integer(frame, FRAME_FEWEST_PASSES, count),
              fewest = count < before ? count : before;
    frame_put_integer(frame, FRAME_FEWEST_PASSES, fewest);
    frame_put_integer(frame, FRAME_EXTRA_PASSES,
                      frame_integer(frame, FRAME_EXTRA_PASSES, 0) + count - fewest);
    frame_put_real(frame, FRAME_CONTRACTION, step->carried);
}

/* Spray and creases keep a few nodes of a tracked surface from settling, and nothing is resolved there
 * anyway. So in pass i it is enough that the bodies have converged, that the surface's mean change is within
 * 2 n times what is allowed, and that no node's exceeds n / 4 of `finest`, where n = max(1 / 2, i - 1). */
static bool only_unresolved_changes(const StepIteration *step, const PassChange *pass, int number,
                                    double allowed)
{
    const Coupler *coupler = step->loop.coupler;
    const int count = coupler->domain.surface_count;
    const double n = fmax(0.5, number - 1), finest = frame_real(&coupler->frame, FRAME_REMAP_FINEST, 0);
    return coupler->domain.directions && !coupler->domain.setup->method.coupling_tolerance &&
           vector_largest(count, pass->interface_update) <= n * finest / 4 &&
           vector_sum_sizes(count, pass->interface_update) <= 2 * n * allowed * count &&
           vector_largest(pass->interface_size - count, pass->interface_update + count) <= allowed;
}

/* The stopping rule. Let d be the pass's interface change, and c the contraction factor: d over the previous
 * pass's d or, in a first pass, the estimate from earlier steps. The error that remains is about
 * d c / (1 - c). With a safety factor of 2, the step has converged when
 *
 *     d min(2 c / (1 - c), 10) <= tolerance max(step_motion, 0.05 speed / w_0).
 *
 * Under `[method] iteration = picard` or `newton`, the fluid's velocity must also have converged:
 *
 *     velocity_change <= 0.01 tolerance speed + rounding w_0. */
static bool converged(StepIteration *step, const PassChange *pass, int number)
{
    const Domain *domain = &step->loop.coupler->domain;
    const bool iterates_convection = domain->setup->method.iteration != ITERATION_AUTO;
    if (iterates_convection &&
        pass->velocity_change > 1e-2 * step->tolerance * pass->speed + step->rounding / step->loop.time_scale)
        return false;
    if (number > 1 && step->last_change > 0)
        step->contraction = fmax(SMALLEST_CONTRACTION, pass->interface_change / step->last_change);
    if (number <= 2)
        step->carried = step->contraction;
    if (pass_is_uncoupled(domain) || pass->interface_change <= step->rounding)
        return true;
    const double allowed =
        step->tolerance * fmax(pass->step_motion, 0.05 * pass->speed * step->loop.time_scale);
    const double c = step->contraction;
    /* If c >= 1 but d is under a tenth of what is allowed, the changes are the linear solver's noise. A first
     * pass cannot show that. */
    const double error_factor = c < 1 ? fmin(2 * c / (1 - c), 10) : number > 1 ? 10 : INFINITY;
    return pass->interface_change * error_factor <= allowed ||
           only_unresolved_changes(step, pass, number, allowed);
}

static bool is_plain(const StepIteration *step)
{
    return step->loop.coupler->domain.setup->method.coupling == COUPLING_PLAIN;
}

/* The passes have diverged if the change has grown to 100 times the first pass's. Anderson acceleration is
 * given one more pass than the plain iteration before that test applies. */
static PassVerdict test_convergence(void *context)
{
    StepIteration *step = context;
    const PassChange *pass = &step->loop.change;
    const int number = step->loop.count;
    /* A tracked surface is remeshed a little at a time, which hardly changes the contraction factor. */
    if (pass->mesh_rebuilt && !step->loop.coupler->domain.directions)
        step->contraction = 1;
    const bool settled = viscous_pass_has_settled(pass, step->tolerance);
    if (converged(step, pass, number) && settled) {
        save_statistics(step, number);
        return VERDICT_CONVERGED;
    }
    step->first_change =
        number == 1 || viscous_pass_is_far(pass) ? pass->interface_change : step->first_change;
    step->last_change = pass->interface_change;
    step->unconverged = number;
    const bool diverging = number > (is_plain(step) ? 1 : 2) &&
                           pass->interface_change > 100 * step->first_change + step->rounding;
    return diverging ? VERDICT_DIVERGED : VERDICT_CONTINUE;
}

static void accelerate(void *context)
{
    StepIteration *step = context;
    Coupler *coupler = step->loop.coupler;
    if (!is_plain(step))
        pass_accelerate(coupler, &step->loop.change);
    if (step->loop.count == RENEWAL_PASS && !step->renewed && step->contraction > 0.2 &&
        unit_responses_view(&coupler->domain, &coupler->frame).count)
        renew_responses(step);
}

static void report_divergence(void *context, Error *error)
{
    const StepIteration *step = context;
    const int count = step->unconverged;
    /* The geometric mean of the ratios of successive changes. */
    const double growth = count > 1 ? pow(step->last_change / step->first_change, 1.0 / (count - 1)) : NAN;
    if (is_plain(step) && growth > 0.8)
        error_raise(error, FAILURE_PLAIN_COUPLING,
                    "the plain iteration %s: each pass multiplies its error by %.3g, " PLAIN_CAUSE,
                    growth < 1 ? "is too slow" : "diverges", growth);
    else
        error_raise(error, FAILURE_COUPLING,
                    "the stages did not agree in %d pass%s; take a shorter [time] step, or allow more "
                    "[method] passes",
                    count, count == 1 ? "" : "es");
}

/* Under the plain iteration a stage may fail only because the earlier passes have diverged, which is then the
 * cause to report. */
static void blame_plain_divergence(StepIteration *step, Error *error)
{
    const PassChange *earlier = &step->loop.change;
    if (step->unconverged > 1 && step->last_change > step->first_change)
        report_divergence(step, error);
    else if (step->unconverged == 1 &&
             earlier->interface_change > 100 * earlier->speed * step->loop.time_scale + step->rounding)
        error_raise(error, FAILURE_PLAIN_COUPLING,
                    "the plain iteration diverges: its first pass moves the boundary further than the "
                    "mesh can follow, " PLAIN_CAUSE);
}

/* The contraction factor that a first pass assumes, where 1 calls for a second pass. A floating body's first
 * steps always take one. Their predictor has not reached its full degree, so the first pass moves both the
 * hull and the surface far, and the volume is corrected only to first order in that. */
static double first_contraction(const Coupler *coupler, const Clock *clock)
{
    const Domain *domain = &coupler->domain;
    if (clock->past[clock->levels - 1] == 0 && domain->surface_count && domain_has_free_body(domain) &&
        domain->setup->method.coupling != COUPLING_PLAIN)
        return 1;
    return fmin(1, CONTRACTION_GROWTH * frame_real(&coupler->frame, FRAME_CONTRACTION, 1));
}

bool step_iterate(Coupler *coupler, Error *error)
{
    const MethodSection *method = &coupler->domain.setup->method;
    Clock clock;
    double low[3], high[3];
    if (!clock_view(&clock, &coupler->frame, error))
        return false;
    mesh_bounds(&coupler->domain.mesh, low, high);
    static const PassControl control = {NULL, test_convergence, accelerate, report_divergence};
    const int limit = method->passes                                             ? method->passes
                      : viscosity_depends_on_rate(&coupler->domain.setup->fluid) ? MOST_VISCOUS_PASSES
                      : method->coupling == COUPLING_PLAIN                       ? MOST_PLAIN_PASSES
                      : coupler->domain.directions                               ? MOST_TRACKED_PASSES
                                                                                 : MOST_PASSES;
    StepIteration step = {.loop = {.coupler = coupler, .limit = limit, .time_scale = 1 / clock.weights[0]},
                          .tolerance = method->coupling_tolerance > 0 ? method->coupling_tolerance
                                       : coupler->domain.directions   ? TRACKED_TOLERANCE
                                                                      : DEFAULT_TOLERANCE,
                          .rounding = 1e-13 * fmax(vector_largest(3, low), vector_largest(3, high)),
                          .contraction = first_contraction(coupler, &clock)};
    double gravity[3];
    if (frame_size(&coupler->frame, FRAME_BODY_CONTACTS, 0) > 0 &&
        tank_gravity(&coupler->domain, clock.time, gravity, &(Error){0}))
        step.rounding += RESTING_FRACTION * vector_norm(3, gravity) * pow(step.loop.time_scale, 2);
    if (responses_are_due(&step))
        renew_responses(&step);

    const bool ok = pass_loop_run(&step.loop, &control, &step, error) &&
                    idle_solver_check(&step.loop, step.tolerance, error);

    if (!ok && is_plain(&step) && step.unconverged < step.loop.count &&
        remedy_exists(remedy_for(error->failure)))
        blame_plain_divergence(&step, error);
    pass_clear(&step.loop.change);
    /* The next attempt uses a constant predictor and measures the contraction anew. It also renews the
     * responses, which the failure may have left incomplete. */
    if (!ok) {
        frame_remove(&coupler->frame, FRAME_RESPONSE_LOAD);
        frame_remove(&coupler->frame, FRAME_CONTRACTION);
        frame_put_integer(&coupler->frame, FRAME_PREDICTOR_DEGREE, 0);
    }
    return ok;
}
