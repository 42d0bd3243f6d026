#include "couple/step_iteration.h"

#include "base/vector.h"
#include "couple/pass_loop.h"
#include "couple/remedy.h"
#include "domain/clock.h"
#include "domain/unit_response.h"
#include "frame/arrays.h"
#include "mesh/geometry.h"

/* The error that a step may keep, as a share of its motion. */
static const double TOLERANCE = 1e-4;
/* No pass is trusted to have shrunk the error more than this; and trust fades by this much a step. */
static const double BEST_CONTRACTION = 0.01, FADING = 1.1;
enum { MOST_PASSES = 25, MOST_PLAIN_PASSES = 100, STALE_PASSES = 4 };

#define PLAIN_CAUSE                                                                                          \
    "because the fluid's added mass and drag outweigh a body's own inertia, or the surface is stiff for "    \
    "the step. Set [method] coupling = accelerated"

typedef struct {
    PassLoop loop; /* its `time` is 1 / weights[0], the time in which a change of velocity moves things */
    double tolerance;
    double rounding;    /* a change too small to tell from the mesh's rounding */
    double contraction; /* the factor by which a pass shrinks the change */
    double first, last; /* the first pass's change, and the latest's */
    int judged;         /* how many passes have succeeded without converging */
    int renewed;        /* the pass at which the modes were made, or 0 */
} Passes;

static void renew_modes(Passes *passes, int number)
{
    Frame *frame = &passes->loop.coupler->frame;
    frame_remove(frame, FRAME_RESPONSE_LOAD);
    frame_put_real(frame, FRAME_RESPONSE_TIME, passes->loop.time);
    frame_put_integer(frame, FRAME_EXTRA_PASSES, 0);
    frame_remove(frame, FRAME_FEWEST_PASSES);
    anderson_restart(&passes->loop.coupler->anderson);
    passes->renewed = number;
}

/* The modes are renewed for another length of step, or once the passes that their age has cost would have
 * paid for new ones. */
static bool modes_due(const Passes *passes)
{
    const Frame *frame = &passes->loop.coupler->frame;
    return fabs(passes->loop.time / frame_real(frame, FRAME_RESPONSE_TIME, INFINITY) - 1) > 0.1 ||
           frame_integer(frame, FRAME_EXTRA_PASSES, 0) >
               2 * unit_responses_view(&passes->loop.coupler->domain, frame).count;
}

static void note_passes(const Passes *passes, int count)
{
    Frame *frame = &passes->loop.coupler->frame;
    const int before = frame_integer(frame, FRAME_FEWEST_PASSES, count),
              fewest = count < before ? count : before;
    frame_put_integer(frame, FRAME_FEWEST_PASSES, fewest);
    frame_put_integer(frame, FRAME_EXTRA_PASSES,
                      frame_integer(frame, FRAME_EXTRA_PASSES, 0) + count - fewest);
    frame_put_real(frame, FRAME_CONTRACTION, passes->contraction);
}

/* What is left after a pass is its change times c / (1 - c), where passes shrink the change by c. A first
 * pass takes c from earlier steps. */
static bool converged(Passes *passes, const PassChange *pass, int number)
{
    const Domain *domain = &passes->loop.coupler->domain;
    const bool refined = domain->setup->method.iteration != ITERATION_AUTO;
    if (refined &&
        pass->speed_change > 1e-2 * passes->tolerance * pass->speed + passes->rounding / passes->loop.time)
        return false;
    if (number > 1 && passes->last > 0)
        passes->contraction = fmax(BEST_CONTRACTION, pass->change / passes->last);
    if (pass_is_uncoupled(domain) || pass->change <= passes->rounding)
        return true;
    const double allowed = passes->tolerance * fmax(pass->motion, 0.05 * pass->speed * passes->loop.time);
    const double c = passes->contraction;
    /* Changes that have stopped shrinking, far below what is allowed, are the linear solver's noise. */
    return pass->change * (c < 1 ? fmin(2 * c / (1 - c), 10) : number > 1 ? 10 : INFINITY) <= allowed;
}

static bool is_plain(const Passes *passes)
{
    return passes->loop.coupler->domain.setup->method.coupling == COUPLING_PLAIN;
}

static PassVerdict judge_pass(void *context)
{
    Passes *passes = context;
    const PassChange *pass = &passes->loop.pass;
    const int number = passes->loop.number;
    if (pass->rebuilt)
        passes->contraction = 1;
    if (converged(passes, pass, number)) {
        note_passes(passes, number);
        return VERDICT_CONVERGED;
    }
    passes->first = number == 1 ? pass->change : passes->first;
    passes->last = pass->change;
    passes->judged = number;
    const bool growing =
        number > (is_plain(passes) ? 1 : 2) && pass->change > 100 * passes->first + passes->rounding;
    return growing ? VERDICT_DIVERGED : VERDICT_CONTINUE;
}

static void accelerate(void *context)
{
    Passes *passes = context;
    Coupler *coupler = passes->loop.coupler;
    if (!is_plain(passes))
        pass_accelerate(coupler, &passes->loop.pass);
    if (passes->loop.number == STALE_PASSES && !passes->renewed && passes->contraction > 0.2 &&
        unit_responses_view(&coupler->domain, &coupler->frame).count)
        renew_modes(passes, passes->loop.number + 1);
}

static void explain_divergence(void *context, Error *error)
{
    const Passes *passes = context;
    const int count = passes->judged;
    const double growth = count > 1 ? pow(passes->last / passes->first, 1.0 / (count - 1)) : NAN;
    if (is_plain(passes) && growth > 0.8)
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
static void explain_stage_failure(Passes *passes, Error *error)
{
    const PassChange *earlier = &passes->loop.pass;
    if (passes->judged > 1 && passes->last > passes->first)
        explain_divergence(passes, error);
    else if (passes->judged == 1 &&
             earlier->change > 100 * earlier->speed * passes->loop.time + passes->rounding)
        error_raise(error, FAILURE_PLAIN_COUPLING,
                    "the plain iteration diverges: its first pass throws the state further than the "
                    "mesh can follow, " PLAIN_CAUSE);
}

bool step_iterate(Coupler *coupler, Error *error)
{
    const MethodSection *method = &coupler->domain.setup->method;
    Clock clock;
    double low[3], high[3];
    if (!clock_view(&clock, &coupler->frame, error))
        return false;
    mesh_bounds(&coupler->domain.mesh, low, high);
    static const PassControl control = {NULL, judge_pass, accelerate, explain_divergence};
    const int most = method->passes                       ? method->passes
                     : method->coupling == COUPLING_PLAIN ? MOST_PLAIN_PASSES
                                                          : MOST_PASSES;
    Passes passes = {.loop = {.coupler = coupler, .most = most, .time = 1 / clock.weights[0]},
                     .tolerance = method->coupling_tolerance > 0 ? method->coupling_tolerance : TOLERANCE,
                     .rounding = 1e-13 * fmax(vector_largest(3, low), vector_largest(3, high)),
                     .contraction = fmin(1, FADING * frame_real(&coupler->frame, FRAME_CONTRACTION, 1))};
    if (modes_due(&passes))
        renew_modes(&passes, 1);
    const bool ok = pass_loop_run(&passes.loop, &control, &passes, error);
    if (!ok && is_plain(&passes) && passes.judged < passes.loop.number &&
        remedy_exists(remedy_for(error->failure)))
        explain_stage_failure(&passes, error);
    pass_clear(&passes.loop.pass);
    if (!ok) {
        frame_remove(&coupler->frame, FRAME_RESPONSE_LOAD); /* the failure may have left it half made */
        frame_remove(&coupler->frame, FRAME_CONTRACTION);
        frame_put_integer(&coupler->frame, FRAME_PREDICTOR_DEGREE, 0);
    }
    return ok;
}
