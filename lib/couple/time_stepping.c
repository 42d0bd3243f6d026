/* Chooses each step's size, and accepts or rejects the result. An adaptive run ([time] tolerance > 0)
 * controls the size by the local error. A fixed step that fails is divided into substeps, which are not
 * stored. */
#include "couple/time_stepping.h"

#include "body/predictor.h"
#include "body/trajectory.h"
#include "couple/admissibility.h"
#include "couple/blend.h"
#include "couple/instability.h"
#include "couple/pass.h"
#include "couple/progress.h"
#include "couple/remedy.h"
#include "couple/step_iteration.h"
#include "couple/time_history.h"
#include "frame/arrays.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* As fractions of the case's [time] step: the shortest substep of a fixed step, and the shortest adaptive
 * step. */
static const double SHORTEST_SUBSTEP = 1.0 / 256, SHORTEST_ADAPTIVE = 1e-7;
/* A step is rejected if its step_size_factor is no more than this, which means that its error is somewhat
 * above the tolerance. */
static const double REJECTION_FACTOR = 0.8;
enum { CONTACT_HALVINGS = 3 };
enum { MOST_FAILURES = 12 }; /* the most failed attempts at one step that are retried */
/* The largest ratio of a step to the one before it. Variable-step BDF is zero-stable only while that ratio is
 * bounded. */
static const double MOST_GROWTH[] = {
    [SCHEME_BDF2] = 2, [SCHEME_EULER] = 2, [SCHEME_BDF3] = 1.5, [SCHEME_AUTO] = 2};

/* The first step is backward Euler, with a local error of O(dt^2). It is shortened where that would spoil a
 * higher order or a tolerance. */
static double first_step(const Domain *domain, const Frame *frame)
{
    const Case *setup = domain->setup;
    if (setup->time.tolerance > 0)
        return setup->time.step * sqrt(setup->time.tolerance);
    /* A light body starts with an impulsive load, which body/trajectory.h averages over the whole step. */
    if (trajectory_is_used(setup) && setup->body_count && setup->method.time != SCHEME_EULER)
        return setup->time.step / 16;
    const bool third_order =
        setup->method.time == SCHEME_BDF3 || blend_may_start_at_third_order(domain, frame);
    return third_order ? setup->time.step / 4 : setup->time.step;
}

/* The time at the end of the next step. The interval to the target is divided into equal steps, which exceed
 * `wanted` by at most 0.2%. An adaptive run does so only within two steps of its end, so that its earlier
 * steps do not depend on the end time and --resume can extend it. */
static double next_time(const Case *setup, double now, double wanted, double target)
{
    const double count = ceil((target - now) / wanted - 2e-3);
    if (count <= 1)
        return target;
    return setup->time.tolerance > 0 && count > 2 ? now + wanted : now + (target - now) / count;
}

/* The step size controller. For a local error e and a formula of order q, the next step is longer by
 *
 *     factor = 0.85 (tolerance / e)^(1 / (q + 1)),
 *
 * limited to between 0.2 and MOST_GROWTH. A factor between 0.9 and 1.2 is replaced by 1, since a new step
 * size costs new matrix factors and unit-velocity responses. */
static double step_size_factor(const Case *setup, Frame *frame)
{
    if (setup->time.tolerance == 0)
        return 2; /* substeps double after each success, until they are back at the fixed step */
    Clock clock;
    Error unused;
    /* The velocity jumps at an impact of Coulomb contact, however short the step is. */
    if (setup->coulomb && body_impact_since(frame, frame_real(frame, FRAME_TIME, 0)))
        time_history_mark_discontinuity(frame);
    const double error = time_history_local_error(frame);
    if (!clock_view(&clock, frame, &unused))
        return 1;
    /* A tracked surface may change its topology at every step, and grains may collide, which would keep a
     * shortened step short. */
    if (isnan(error))
        return frame_find(frame, FRAME_SURFACE_DIRECTION) || setup->coulomb
                   ? fmax(1, fmin(setup->time.step / (clock.time - clock.past[0]), MOST_GROWTH[SCHEME_BDF3]))
                   : 1;
    const double factor = 0.85 * pow(setup->time.tolerance / error, 1.0 / (clock_order(&clock) + 1));
    return factor > 0.9 && factor < 1.2 ? 1 : fmin(fmax(factor, 0.2), MOST_GROWTH[setup->method.time]);
}

/* Shorter steps may make the plain iteration converge, but at many times the cost, so the user is told
 * once. */
static void warn_plain(Coupler *coupler, double time, const Error *error)
{
    if (!coupler->warned_of_plain)
        fprintf(stderr, "couple: %s at t = %.6g: %s. Trying shorter steps\n", coupler->domain.setup->name,
                time, error->message);
    coupler->warned_of_plain = true;
}

/* Puts "CASE at t = TIME: " before the error's message, and returns false. A stage may already have begun its
 * message with "CASE: ", since it must name the case when it runs as a program of its own. That prefix is
 * removed first, so that the case is named only once. */
static bool fail_step(const Case *setup, double time, Error *error)
{
    const size_t name_length = strlen(setup->name);
    if (strncmp(error->message, setup->name, name_length) == 0 &&
        strncmp(error->message + name_length, ": ", 2) == 0)
        memmove(error->message, error->message + name_length + 2,
                strlen(error->message + name_length + 2) + 1);
    if (error->status == STATUS_FAILED && linearisation_is_gradient(setup->method.linearisation))
        error_append(error, ". A `_gradient` [method] linearisation is explicit, and needs short steps");
    return fail_within(error, "%s at t = %.6g", setup->name, time);
}

/* `discontinuous` says that the local error was too large even at the shortest step, which is taken to mean
 * that the solution jumps there. */
static bool accept_step(Coupler *coupler, double next_step, bool discontinuous, Error *error)
{
    const TimeSection *time = &coupler->domain.setup->time;
    Frame *frame = &coupler->frame;
    frame_remove(frame, FRAME_TRACK);
    if (discontinuous)
        time_history_mark_discontinuity(frame);
    /* The blend's first substeps are a quarter, a quarter and a half, which leaves the second step whole. */
    if (blend_is_used(&coupler->domain, frame))
        next_step = fmin(next_step, frame_real(frame, FRAME_TIME, 0));
    frame_put_real(frame, FRAME_NEXT_STEP, time->tolerance > 0 ? next_step : fmin(next_step, time->step));
    if (!instability_check(&coupler->domain, frame, error))
        return false;
    blend_advance(&coupler->domain, frame);
    return time_history_update_predictor(&coupler->domain, frame, error);
}

/* The length of the next attempt at a step, as a fraction of the one that failed, or 0 to give up. `shortest`
 * says whether the failed attempt was already the shortest allowed. */
static double retry_fraction(Failure failure, int earlier_failures, bool shortest)
{
    const Remedy remedy = remedy_for(failure);
    if (remedy.repeat && !earlier_failures)
        return 1;
    return shortest || earlier_failures >= MOST_FAILURES ? 0 : remedy.step_fraction;
}

/* The passes may stop converging just short of a change of topology that a longer attempt at the step has
 * met, which is then the cause to report. */
static bool give_up(const Case *setup, double time, const Error *topology_change, Error *error)
{
    if (error->failure == FAILURE_COUPLING && topology_change->failure == FAILURE_TOPOLOGY_CHANGE)
        *error = *topology_change;
    return fail_step(setup, time, error);
}

/* Adds one time level, no later than the target. Repeats predict, solve and test, with shorter steps, until
 * one is accepted. */
static bool advance_one_level(Coupler *coupler, double target, Error *error)
{
    const Case *setup = coupler->domain.setup;
    Frame *frame = &coupler->frame;
    const double now = frame_real(frame, FRAME_TIME, 0);
    const double shortest =
        setup->time.step * (setup->time.tolerance > 0 ? SHORTEST_ADAPTIVE : SHORTEST_SUBSTEP);
    double wanted = frame_find(frame, FRAME_NEXT_STEP) ? frame_real(frame, FRAME_NEXT_STEP, 0)
                                                       : first_step(&coupler->domain, frame);
    if (!time_history_shift(frame, error))
        return false;
    Refusals refusals = {0};
    Error topology_change = {0};
    for (int failures = 0;;) {
        const double time = next_time(setup, now, wanted, target);
        if (refusals.euler ? !time_history_predict_euler(&coupler->domain, frame, time, error)
                           : !time_history_predict(&coupler->domain, frame, time, blend_theta(frame), error))
            return false;
        blend_choose_linearisation(&coupler->domain, frame);
        if (coupler->predict_only) {
            pass_prepare(coupler, 1);
            return true;
        }
        frame_put_integer(frame, FRAME_RETRY, 1);
        const bool solved = step_iterate(coupler, error);
        if (!solved || blend_rejects_step(&coupler->domain, frame)) {
            blend_fall_back(frame);
            if (solved)
                continue;
        }
        const bool at_shortest = time - now <= shortest * (1 + 1e-6);
        const double factor =
            solved ? step_size_factor(setup, frame) : retry_fraction(error->failure, failures++, at_shortest);
        wanted = fmax(factor * (time - now), shortest);
        if (solved && (factor > REJECTION_FACTOR || at_shortest)) {
            double fraction;
            if (!admit_step(&coupler->domain, frame, at_shortest, &refusals, &fraction, error))
                return fail_step(setup, time, error);
            if (fraction == 0)
                return accept_step(coupler, wanted, factor <= REJECTION_FACTOR, error) ||
                       fail_step(setup, time, error);
            wanted = fraction * (time - now);
            continue;
        }
        if (!solved && error->failure == FAILURE_TOPOLOGY_CHANGE)
            topology_change = *error;
        if (factor == 0)
            return give_up(setup, time, &topology_change, error);
        if (!solved && error->failure == FAILURE_PLAIN_COUPLING)
            warn_plain(coupler, time, error);
        /* Under Coulomb contact a failure is mostly in a gap between solids, which a shorter step cures. */
        const bool shorten_first =
            setup->coulomb && !coupler->domain.directions && failures <= CONTACT_HALVINGS;
        if (!solved && !shorten_first && remedy_for(error->failure).track &&
            frame_find(frame, FRAME_SURFACE_DIRECTED))
            frame_put_integer(frame, FRAME_TRACK, frame_integer(frame, FRAME_TRACK, 0) + 1);
        frame_put_integer(frame, FRAME_AFRESH, 1);
    }
}

/* The time at which the stored step of this number must stop. An adaptive run has only its end time. A fixed
 * step stops at a multiple of [time] step, but is stretched to the end time if less than a thousandth of a
 * step would be left. */
static double target_time(const TimeSection *time, int step)
{
    const double target = step * time->step;
    if (!time_is_over(time, target) && time->end - target < 1e-3 * time->step)
        return time->end;
    return time->tolerance > 0 || target > time->end * (1 + 1e-13) ? time->end : target;
}

/* Takes one adaptive step, or one fixed step with all its substeps, and records it. */
static bool take_stored_step(Coupler *coupler, Error *error)
{
    const TimeSection *time = &coupler->domain.setup->time;
    Frame *frame = &coupler->frame;
    const int step = frame_integer(frame, FRAME_STEP, 0) + 1;
    const double target = target_time(time, step);
    const long before = coupler->passes;
    frame_put_integer(frame, FRAME_STEP, step);
    /* The stages drop their caches after a checkpoint, as they would in a run that resumed from it. */
    if (step % CHECKPOINT_STEPS == 1)
        frame_put_integer(frame, FRAME_AFRESH, 1);
    do {
        if (!advance_one_level(coupler, target, error))
            return false;
    } while (!coupler->predict_only && time->tolerance == 0 && frame_real(frame, FRAME_TIME, 0) < target);
    coupler->steps++;
    return coupler->predict_only || coupler_record(coupler, (int)(coupler->passes - before), error);
}

bool coupler_step_in_time(Coupler *coupler, Error *error)
{
    const Frame *frame = &coupler->frame;
    const TimeSection *time = &coupler->domain.setup->time;
    if (coupler->predict_only)
        return time->end > 0 ? take_stored_step(coupler, error)
                             : fail_input(error, "%s: with `end = 0` there is no step to predict",
                                          coupler->domain.setup->name);
    Progress progress = progress_start(coupler->quiet || coupler->domain.setup->method.bound,
                                       frame_real(frame, FRAME_TIME, 0));
    bool ok = true;
    while (ok && !time_is_over(time, frame_real(frame, FRAME_TIME, 0))) {
        ok = take_stored_step(coupler, error);
        if (ok)
            progress_step(&progress, frame_real(frame, FRAME_TIME, 0), time->end,
                          frame_integer(frame, FRAME_STEP, 0));
    }
    progress_end(&progress);
    return ok;
}
