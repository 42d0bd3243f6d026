/* Steps through time. A fixed step that fails is made in shorter ones, which are not stored. */
#include "couple/time_stepping.h"

#include "body/trajectory.h"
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

/* Of the case's step: the shortest into which a fixed one is cut, and the shortest adaptive one. */
static const double SHORTEST_PART = 1.0 / 256, SHORTEST_ADAPTIVE = 1e-7;
/* The slack at which a step's error is just over the tolerance. */
static const double LEAST_SLACK = 0.8;
enum { MOST_FAILURES = 12 }; /* of one step */
/* The difference formulas stay stable while step after step is at most this many times the last. */
static const double GROWTH[] = {[SCHEME_BDF2] = 2, [SCHEME_EULER] = 2, [SCHEME_BDF3] = 1.5};

/* The first step is backward Euler's, so one of a higher order or a set tolerance starts short. */
static double first_step(const Case *setup)
{
    if (setup->time.tolerance > 0)
        return setup->time.step * sqrt(setup->time.tolerance);
    /* A trajectory spreads over the whole step the jolt with which a light body starts. */
    if (trajectory_is_used(setup) && setup->body_count && setup->method.time != SCHEME_EULER)
        return setup->time.step / 16;
    return setup->method.time == SCHEME_BDF3 ? setup->time.step / 4 : setup->time.step;
}

/* Equal steps of at most `wanted` lead to the goal. An adaptive run heeds its end only when that is near, so
 * that it can be extended. */
static double next_time(const Case *setup, double now, double wanted, double goal)
{
    const double count = ceil((goal - now) / wanted - 2e-3);
    if (count <= 1)
        return goal;
    return setup->time.tolerance > 0 && count > 2 ? now + wanted : now + (goal - now) / count;
}

/* How much longer the step could have been. Small changes are not worth new factors and modes. */
static double slack(const Case *setup, Frame *frame)
{
    if (setup->time.tolerance == 0)
        return 2; /* with less, the halves of a fixed step would never join again */
    Clock clock;
    Error unused;
    const double error = time_history_local_error(frame);
    if (isnan(error) || !clock_view(&clock, frame, &unused))
        return 1;
    const double factor = 0.85 * pow(setup->time.tolerance / error, 1.0 / (clock_order(&clock) + 1));
    return factor > 0.9 && factor < 1.2 ? 1 : fmin(fmax(factor, 0.2), GROWTH[setup->method.time]);
}

/* Shorter steps may hide that the plain iteration fails, at many times the cost. */
static void warn_plain(Coupler *coupler, double time, const Error *error)
{
    if (!coupler->warned)
        fprintf(stderr, "couple: %s at t = %.6g: %s. Trying shorter steps\n", coupler->domain.setup->name,
                time, error->message);
    coupler->warned = true;
}

static bool fail_step(const Case *setup, double time, Error *error)
{
    const size_t named = strlen(setup->name);
    if (strncmp(error->message, setup->name, named) == 0 && strncmp(error->message + named, ": ", 2) == 0)
        memmove(error->message, error->message + named + 2, strlen(error->message + named + 2) + 1);
    if (error->status == STATUS_FAILED && linearisation_is_gradient(setup->method.linearisation))
        error_append(error, ". A `_gradient` [method] linearisation is explicit, and needs short steps");
    return fail_within(error, "%s at t = %.6g", setup->name, time);
}

/* An error that not even the shortest step has cured is a `jump` in the flow. */
static bool accept_step(Coupler *coupler, double next_step, bool jump, Error *error)
{
    const TimeSection *time = &coupler->domain.setup->time;
    Frame *frame = &coupler->frame;
    if (jump)
        time_history_mark_discontinuity(frame);
    frame_put_real(frame, FRAME_NEXT_STEP, time->tolerance > 0 ? next_step : fmin(next_step, time->step));
    return instability_check(&coupler->domain, frame, error) &&
           time_history_update_predictor(&coupler->domain, frame, error);
}

/* The length of the next attempt at a step, as a fraction of one that failed, or 0 if there is to be none.
 * `earlier` attempts had failed before it, and it was the `shortest` allowed or not. */
static double retry_fraction(Failure failure, int earlier, bool shortest)
{
    const Remedy remedy = remedy_for(failure);
    if (remedy.repeat && !earlier)
        return 1;
    return shortest || earlier >= MOST_FAILURES ? 0 : remedy.step_fraction;
}

/* Takes one step toward the goal, as long as it can be. */
static bool advance(Coupler *coupler, double goal, Error *error)
{
    const Case *setup = coupler->domain.setup;
    Frame *frame = &coupler->frame;
    const double now = frame_real(frame, FRAME_TIME, 0);
    const double shortest =
        setup->time.step * (setup->time.tolerance > 0 ? SHORTEST_ADAPTIVE : SHORTEST_PART);
    double wanted = frame_real(frame, FRAME_NEXT_STEP, first_step(setup));
    if (!time_history_shift(frame, error))
        return false;
    for (int failures = 0;;) {
        const double time = next_time(setup, now, wanted, goal);
        if (!time_history_predict(&coupler->domain, frame, time, error))
            return false;
        if (coupler->predict) {
            pass_prepare(coupler, 1);
            return true;
        }
        frame_put_integer(frame, FRAME_RETRY, 1);
        const bool done = step_iterate(coupler, error);
        const bool least = time - now <= shortest * (1 + 1e-6);
        const double factor = done ? slack(setup, frame) : retry_fraction(error->failure, failures++, least);
        wanted = fmax(factor * (time - now), shortest);
        if (done && (factor > LEAST_SLACK || least))
            return accept_step(coupler, wanted, factor <= LEAST_SLACK, error) ||
                   fail_step(setup, time, error);
        if (factor == 0)
            return fail_step(setup, time, error);
        if (!done && error->failure == FAILURE_PLAIN_COUPLING)
            warn_plain(coupler, time, error);
        frame_put_integer(frame, FRAME_AFRESH, 1);
    }
}

/* An end that is a whole number of steps, but for rounding, is reached by that many, and no sliver of a
 * step is left over. */
static double goal_of(const TimeSection *time, int step)
{
    const double goal = step * time->step;
    if (!time_is_over(time, goal) && time->end - goal < 1e-3 * time->step)
        return time->end;
    return time->tolerance > 0 || goal > time->end * (1 + 1e-13) ? time->end : goal;
}

static bool take_step(Coupler *coupler, Error *error)
{
    const TimeSection *time = &coupler->domain.setup->time;
    Frame *frame = &coupler->frame;
    const int step = frame_integer(frame, FRAME_STEP, 0) + 1;
    const double goal = goal_of(time, step);
    const long before = coupler->passes;
    frame_put_integer(frame, FRAME_STEP, step);
    if (step % CHECKPOINT_STEPS == 1)
        frame_put_integer(frame, FRAME_AFRESH, 1);
    do {
        if (!advance(coupler, goal, error))
            return false;
    } while (!coupler->predict && time->tolerance == 0 && frame_real(frame, FRAME_TIME, 0) < goal);
    coupler->steps++;
    return coupler->predict || coupler_record(coupler, (int)(coupler->passes - before), error);
}

bool coupler_step_in_time(Coupler *coupler, Error *error)
{
    const Frame *frame = &coupler->frame;
    const TimeSection *time = &coupler->domain.setup->time;
    if (coupler->predict)
        return time->end > 0 ? take_step(coupler, error)
                             : fail_input(error, "%s: with `end = 0` there is no step to predict",
                                          coupler->domain.setup->name);
    Progress progress = progress_start(coupler->quiet || coupler->domain.setup->method.bound,
                                       frame_real(frame, FRAME_TIME, 0));
    bool ok = true;
    while (ok && !time_is_over(time, frame_real(frame, FRAME_TIME, 0))) {
        ok = take_step(coupler, error);
        if (ok)
            progress_step(&progress, frame_real(frame, FRAME_TIME, 0), time->end,
                          frame_integer(frame, FRAME_STEP, 0));
    }
    progress_end(&progress);
    return ok;
}
