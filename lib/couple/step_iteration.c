#include "couple/step_iteration.h"

#include "base/vector.h"
#include "couple/pass.h"
#include "couple/time_history.h"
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
    Coupler *coupler;
    double time; /* that a change of velocity has to move things */
    double tolerance;
    double rounding;    /* a change too small to tell from the mesh's rounding */
    double contraction; /* the factor by which a pass shrinks the change */
    double first, last; /* the first pass's change, and the latest's */
    int renewed;        /* the pass at which the modes were made, or 0 */
} Passes;

static void renew_modes(Passes *passes, int number)
{
    Frame *frame = &passes->coupler->frame;
    frame_remove(frame, FRAME_RESPONSE_LOAD);
    frame_put_real(frame, FRAME_RESPONSE_TIME, passes->time);
    frame_put_integer(frame, FRAME_EXTRA_PASSES, 0);
    frame_remove(frame, FRAME_FEWEST_PASSES);
    anderson_restart(&passes->coupler->anderson);
    passes->renewed = number;
}

/* The modes are renewed for another length of step, or once the passes that their age has cost would have
 * paid for new ones. */
static bool modes_due(const Passes *passes)
{
    const Frame *frame = &passes->coupler->frame;
    return fabs(passes->time / frame_real(frame, FRAME_RESPONSE_TIME, INFINITY) - 1) > 0.1 ||
           frame_integer(frame, FRAME_EXTRA_PASSES, 0) >
               2 * unit_responses_view(&passes->coupler->domain, frame).count;
}

static void note_passes(const Passes *passes, int count)
{
    Frame *frame = &passes->coupler->frame;
    const int before = frame_integer(frame, FRAME_FEWEST_PASSES, count),
              fewest = count < before ? count : before;
    frame_put_integer(frame, FRAME_FEWEST_PASSES, fewest);
    frame_put_integer(frame, FRAME_EXTRA_PASSES,
                      frame_integer(frame, FRAME_EXTRA_PASSES, 0) + count - fewest);
    frame_put_real(frame, FRAME_CONTRACTION, passes->contraction);
}

/* What is left after a pass is its change times c / (1 - c), where passes shrink the change by c. A first
 * pass takes c from earlier steps. */
static bool converged(Passes *passes, const Pass *pass, int number)
{
    const Domain *domain = &passes->coupler->domain;
    const bool refined = domain->setup->method.iteration != ITERATION_AUTO;
    if (refined &&
        pass->speed_change > 1e-2 * passes->tolerance * pass->speed + passes->rounding / passes->time)
        return false;
    if (number > 1 && passes->last > 0)
        passes->contraction = fmax(BEST_CONTRACTION, pass->change / passes->last);
    if (pass_is_uncoupled(domain) || pass->change <= passes->rounding)
        return true;
    const double allowed = passes->tolerance * fmax(pass->motion, 0.05 * pass->speed * passes->time);
    const double c = passes->contraction;
    /* Changes that have stopped shrinking, far below what is allowed, are the linear solver's noise. */
    return pass->change * (c < 1 ? fmin(2 * c / (1 - c), 10) : number > 1 ? 10 : INFINITY) <= allowed;
}

static StepResult give_up(const Passes *passes, int number, Error *error)
{
    const double growth = number > 1 ? pow(passes->last / passes->first, 1.0 / (number - 1)) : NAN;
    if (passes->coupler->domain.setup->method.coupling == COUPLING_PLAIN && growth > 0.8) {
        error_raise(error, FAILURE_PLAIN_COUPLING,
                    "the plain iteration %s: each pass multiplies its error by %.3g, " PLAIN_CAUSE,
                    growth < 1 ? "is too slow" : "diverges", growth);
        return STEP_PLAIN_FAILED;
    }
    error_raise(error, FAILURE_COUPLING,
                "the stages did not agree in %d pass%s; take a shorter [time] step, or allow more "
                "[method] passes",
                number, number == 1 ? "" : "es");
    return STEP_FAILED;
}

/* A stage failed at this pass, maybe only on the wild state that the earlier ones left. */
static StepResult blame_plain(const Passes *passes, const Pass *earlier, int number, Error *error)
{
    if (number > 2 && passes->last > passes->first)
        return give_up(passes, number - 1, error);
    if (number == 2 && earlier->change > 100 * earlier->speed * passes->time + passes->rounding) {
        error_raise(error, FAILURE_PLAIN_COUPLING,
                    "the plain iteration diverges: its first pass throws the state further than the "
                    "mesh can follow, " PLAIN_CAUSE);
        return STEP_PLAIN_FAILED;
    }
    return STEP_FAILED;
}

static StepResult iterate(Passes *passes, Pass *pass, Error *error)
{
    Coupler *coupler = passes->coupler;
    const bool plain = coupler->domain.setup->method.coupling == COUPLING_PLAIN;
    const int given = coupler->domain.setup->method.passes;
    const int most = given ? given : plain ? MOST_PLAIN_PASSES : MOST_PASSES;
    for (int number = 1;; number++) {
        pass_prepare(coupler, number);
        const bool ok = pass_run(coupler, passes->time, pass, error);
        if (pass->rebuilt) {
            time_history_mark_jump(&coupler->frame);
            passes->contraction = 1;
        }
        if (!ok && !frame_find(&coupler->frame, FRAME_FAILURE))
            return STEP_FATAL;
        if (!ok)
            return plain ? blame_plain(passes, pass, number, error) : STEP_FAILED;
        if (converged(passes, pass, number)) {
            note_passes(passes, number);
            return STEP_DONE;
        }
        passes->first = number == 1 ? pass->change : passes->first;
        passes->last = pass->change;
        if (number == most ||
            (number > (plain ? 1 : 2) && pass->change > 100 * passes->first + passes->rounding))
            return give_up(passes, number, error);
        if (!plain)
            pass_accelerate(coupler, pass);
        if (number == STALE_PASSES && !passes->renewed && passes->contraction > 0.2 &&
            unit_responses_view(&coupler->domain, &coupler->frame).count)
            renew_modes(passes, number + 1);
    }
}

StepResult step_iterate(Coupler *coupler, Error *error)
{
    const MethodSection *method = &coupler->domain.setup->method;
    Clock clock;
    double low[3], high[3];
    if (!clock_view(&clock, &coupler->frame, error))
        return STEP_FATAL;
    mesh_bounds(&coupler->domain.mesh, low, high);
    Passes passes = {.coupler = coupler,
                     .time = 1 / clock.weights[0],
                     .tolerance = method->coupling_tolerance > 0 ? method->coupling_tolerance : TOLERANCE,
                     .rounding = 1e-13 * fmax(vector_largest(3, low), vector_largest(3, high)),
                     .contraction = fmin(1, FADING * frame_real(&coupler->frame, FRAME_CONTRACTION, 1))};
    anderson_restart(&coupler->anderson);
    if (modes_due(&passes))
        renew_modes(&passes, 1);
    Pass pass = {0};
    const StepResult result = iterate(&passes, &pass, error);
    pass_clear(&pass);
    frame_remove(&coupler->frame, FRAME_FAILURE);
    frame_remove(&coupler->frame, FRAME_FAILURE_CODE);
    frame_remove(&coupler->frame, FRAME_SYSTEM_PREFIX);
    if (result != STEP_DONE) {
        frame_remove(&coupler->frame, FRAME_CONTRACTION);
        frame_put_integer(&coupler->frame, FRAME_PREDICTOR_DEGREE, 0);
    }
    return result;
}
