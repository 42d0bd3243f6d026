/* The difference formula and the extrapolation are both weighted sums over the time levels. They are computed
 * from differences to the newest level, so that a constant has a rate of exactly zero. */
#include "domain/clock.h"

#include "base/multiversion.h"
#include "base/resources.h"
#include "base/vector.h"
#include "frame/arrays.h"

#include <string.h>

bool clock_view(Clock *clock, const Frame *frame, Error *error)
{
    const double *time = frame_reals(frame, FRAME_TIME, SCALAR, error);
    const long levels = frame_size(frame, FRAME_TIME_PAST, 0);
    *clock =
        (Clock){.step = frame_integer(frame, FRAME_STEP, 0), .pass = frame_integer(frame, FRAME_PASS, 1)};
    if (!time || !(clock->past = frame_reals(frame, FRAME_TIME_PAST, EXTENT(levels), error)) ||
        !(clock->weights = frame_reals(frame, FRAME_TIME_WEIGHTS, EXTENT(1 + levels), error)))
        return false;
    if (levels > MOST_LEVELS)
        return fail_input(error, "the frame holds %ld earlier times; at most %d are used", levels,
                          MOST_LEVELS);
    clock->time = *time;
    clock->levels = (int)levels;
    return true;
}

/* For each of `count` numbers, the sum
 *
 *     newest_weight past[0] + weights[0] (now - past[0]) + sum over k > 0 of weights[k] (past[k] - past[0]).
 *
 * A NULL `now` counts as zero. */
typedef struct {
    long count;
    int levels;
    const double *weights, *now, *past;
    double newest_weight;
} LevelSum;

MULTIVERSIONED static void sum_range(const LevelSum *sum, long first, long end, double *restrict out)
{
    const double *newest = sum->past, *now = sum->now, newest_weight = sum->newest_weight,
                 now_weight = sum->weights[0];
    for (long i = first; i < end; i++)
        out[i] = newest_weight * newest[i] + now_weight * ((now ? now[i] : 0) - newest[i]);
    for (int k = 1; k < sum->levels; k++) {
        const double *older = sum->past + k * sum->count, weight = sum->weights[k];
        for (long i = first; i < end; i++)
            out[i] += weight * (older[i] - newest[i]);
    }
}

static void sum_levels(const LevelSum *sum, double *out)
{
    enum { CHUNK = 1024 };
    PARALLEL_FOR(sum->count > THREADED_ENTRIES, k, (sum->count + CHUNK - 1) / CHUNK,
                 sum_range(sum, k * CHUNK, (k + 1) * CHUNK < sum->count ? (k + 1) * CHUNK : sum->count, out));
}

/* The formula's weights sum to zero, so the weight of past[0] is implied by the others. */
void clock_rate(const Clock *clock, long count, const double *now, const double *past, double *rate)
{
    if (!clock->levels) {
        vector_zero(count, rate);
        return;
    }
    double weights[MOST_LEVELS];
    vector_copy(clock->levels, clock->weights + 1, weights);
    weights[0] = clock->weights[0];
    sum_levels(&(LevelSum){count, clock_order(clock), weights, now, past, 0}, rate);
}

void clock_integrate(const Clock *clock, long count, const double *rate, const double *past, double *now)
{
    for (long i = 0; i < count; i++) {
        double rest = rate[i];
        for (int k = 1; k < clock->levels; k++)
            rest -= clock->weights[1 + k] * (past[k * count + i] - past[i]);
        now[i] = past[i] + rest / clock->weights[0];
    }
}

int clock_order(const Clock *clock)
{
    int order = clock->levels;
    while (order && clock->weights[order] == 0)
        order--;
    return order;
}

/* The weights are the Lagrange polynomials of the earlier times, which sum to one. */
void clock_extrapolate(const Clock *clock, int levels, long count, const double *past, double *value)
{
    const int used = levels < clock->levels ? levels : clock->levels;
    double weights[MOST_LEVELS] = {0};
    for (int k = 1; k < used; k++) {
        weights[k] = 1;
        for (int j = 0; j < used; j++)
            if (j != k)
                weights[k] *= (clock->time - clock->past[j]) / (clock->past[k] - clock->past[j]);
    }
    sum_levels(&(LevelSum){count, used, weights, NULL, past, 1}, value);
}

/* Sets `past_name` to NAME.past, and returns that array's extent. */
static Extent past_extent(const char *name, Extent extent, int levels, char past_name[ARRAY_NAME_SIZE])
{
    memcpy(mempcpy(past_name, name, strnlen(name, ARRAY_NAME_SIZE - sizeof ".past")), ".past",
           sizeof ".past");
    Extent past = {extent.rank + 1, {levels}};
    for (int axis = 0; axis < extent.rank; axis++)
        past.size[axis + 1] = extent.size[axis];
    return past;
}

double *clock_past(const Clock *clock, const Frame *frame, const char *name, Extent extent, Error *error)
{
    char past_name[ARRAY_NAME_SIZE];
    return frame_reals(frame, past_name, past_extent(name, extent, clock->levels, past_name), error);
}

double *clock_reserve_past(Frame *frame, const char *name, Extent extent, int levels)
{
    char past_name[ARRAY_NAME_SIZE];
    return frame_reserve(frame, past_name, ARRAY_REAL, past_extent(name, extent, levels, past_name));
}
