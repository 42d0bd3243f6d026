#include "couple/time_history.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/predictor.h"
#include "frame/arrays.h"

/* An array that must have its past. */
typedef struct {
    Extent extent;
    long count;
    double *now, *past;
} ArrayHistory;

static bool history_of(const Clock *clock, const Frame *frame, const char *name, ArrayHistory *history,
                       Error *error)
{
    const Array *array = frame_find(frame, name);
    history->extent = array && array->extent.rank < ARRAY_MOST_RANK ? array->extent : SCALAR;
    history->count = extent_count(history->extent);
    history->past = NULL;
    return (history->now = frame_reals(frame, name, history->extent, error)) &&
           (!clock->levels || (history->past = clock_past(clock, frame, name, history->extent, error)));
}

static bool shift(const Clock *clock, Frame *frame, const char *name, Error *error)
{
    ArrayHistory history;
    if (!history_of(clock, frame, name, &history, error))
        return false;
    const int levels = clock->levels < MOST_LEVELS ? clock->levels + 1 : MOST_LEVELS;
    double *older = levels > clock->levels ? COPY(double, history.past, clock->levels *history.count) : NULL;
    double *past = clock_reserve_past(frame, name, history.extent, levels);
    for (long k = levels - 1; k > 0; k--)
        vector_copy(history.count, (older ? older : past) + (k - 1) * history.count,
                    past + k * history.count);
    vector_copy(history.count, history.now, past);
    free(older);
    return true;
}

bool time_history_shift(Frame *frame, Error *error)
{
    Clock clock;
    bool ok = clock_view(&clock, frame, error);
    for (const ArraySpec *spec = ARRAY_SPECS; ok && spec->name; spec++)
        if (spec->flags & HAS_HISTORY && (!(spec->flags & OPTIONAL) || frame_find(frame, spec->name)))
            ok = shift(&clock, frame, spec->name, error);
    return ok;
}

/* The slope at the new time of the polynomial through it and the newest levels. */
static void set_formula(const Domain *domain, Frame *frame, double time)
{
    static const int orders[] = {[SCHEME_BDF2] = 2, [SCHEME_EULER] = 1, [SCHEME_BDF3] = 3};
    const int levels = (int)frame_size(frame, FRAME_TIME_PAST, 0), most = orders[domain->setup->method.time];
    const int order = levels < most ? levels : most;
    const double *past = frame_reals(frame, FRAME_TIME_PAST, EXTENT(levels), NULL);
    double *weights = frame_put_reals(frame, FRAME_TIME_WEIGHTS, EXTENT(1 + levels), NULL);
    for (int k = 0; k < order; k++) {
        weights[1 + k] = 1 / (past[k] - time);
        for (int j = 0; j < order; j++)
            weights[1 + k] *= j == k ? 1 : (time - past[j]) / (past[k] - past[j]);
        weights[0] -= weights[1 + k];
    }
    frame_put_real(frame, FRAME_TIME, time);
}

bool time_history_predict(const Domain *domain, Frame *frame, double time, Error *error)
{
    set_formula(domain, frame, time);
    Clock clock;
    ArrayHistory history, rate;
    if (!clock_view(&clock, frame, error))
        return false;
    const int used = domain->setup->method.coupling == COUPLING_PLAIN
                         ? 2
                         : frame_integer(frame, FRAME_PREDICTOR_DEGREE, 0) + 1;
    for (const ArraySpec *spec = ARRAY_SPECS; spec->name; spec++) {
        if (!(spec->flags & EXTRAPOLATED))
            continue;
        if (!history_of(&clock, frame, spec->name, &history, error))
            return false;
        clock_extrapolate(&clock, used, history.count, history.past, history.now);
    }
    if (!history_of(&clock, frame, FRAME_SURFACE_HEIGHT, &history, error) ||
        !history_of(&clock, frame, FRAME_SURFACE_RATE, &rate, error))
        return false;
    clock_integrate(&clock, history.count, rate.now, history.past, history.now);
    return body_predict(domain, frame, error);
}

/* How far the velocity is from its extrapolation from `used` levels, as a root mean square. */
static double miss(const Clock *clock, const ArrayHistory *velocity, int used)
{
    double *guess = RESIZE(double, NULL, velocity->count);
    clock_extrapolate(clock, used, velocity->count, velocity->past, guess);
    const double distance = vector_distance(velocity->count, guess, velocity->now);
    free(guess);
    return distance / sqrt((double)velocity->count);
}

bool time_history_update_predictor(const Domain *domain, Frame *frame, Error *error)
{
    Clock clock;
    ArrayHistory heights, velocity;
    if (!clock_view(&clock, frame, error) ||
        !history_of(&clock, frame, FRAME_SURFACE_HEIGHT, &heights, error) ||
        !history_of(&clock, frame, FRAME_VELOCITY, &velocity, error))
        return false;
    clock_rate(&clock, heights.count, heights.now, heights.past,
               frame_reserve(frame, FRAME_SURFACE_RATE, ARRAY_REAL, EXTENT(domain->surface_count)));
    /* A degree more is tried while the highest that can be judged is the best. */
    const int judged = clock.past[clock.levels - 1] == 0 ? clock.levels - 1 : clock.levels;
    int best = judged;
    double least = best ? miss(&clock, &velocity, best) : 0, lower;
    for (; best > 1 && (lower = miss(&clock, &velocity, best - 1)) < least; best--)
        least = lower;
    frame_put_integer(frame, FRAME_PREDICTOR_DEGREE,
                      best == judged && judged < MOST_LEVELS ? best : best - 1);
    frame_put_integer(frame, FRAME_SMOOTH_STEPS, frame_integer(frame, FRAME_SMOOTH_STEPS, 0) + 1);
    return true;
}

void time_history_mark_discontinuity(Frame *frame)
{
    frame_put_integer(frame, FRAME_SMOOTH_STEPS, 0);
}

/* Milne's device: the formula's error and the extrapolation's hold the same derivative. */
double time_history_local_error(Frame *frame)
{
    Clock clock;
    ArrayHistory velocity;
    Error unused;
    if (!clock_view(&clock, frame, &unused) || !history_of(&clock, frame, FRAME_VELOCITY, &velocity, &unused))
        return NAN;
    const int order = clock_order(&clock);
    const double speed = fmax(frame_real(frame, FRAME_PEAK_SPEED, 0),
                              vector_norm(velocity.count, velocity.now) / sqrt((double)velocity.count));
    frame_put_real(frame, FRAME_PEAK_SPEED, speed);
    if (frame_integer(frame, FRAME_SMOOTH_STEPS, 0) <= order)
        return NAN;
    return speed > 0 ? miss(&clock, &velocity, order + 1) / speed /
                           (1 + clock.weights[0] * (clock.time - clock.past[order]))
                     : 0;
}
