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

/* A rate or an extrapolation, in differences from the newest level:
 *
 *     kept past[0] + weights[0] (now - past[0]) + the sum over k > 0 of weights[k] (past[k] - past[0])
 *
 * A `now` of NULL is zero. */
typedef struct {
    long count;
    int levels;
    const double *weights, *now, *past;
    double kept;
} Mix;

MULTIVERSIONED static void combine_run(const Mix *mix, long first, long end, double *restrict out)
{
    const double *newest = mix->past, *now = mix->now, kept = mix->kept, own = mix->weights[0];
    for (long i = first; i < end; i++)
        out[i] = kept * newest[i] + own * ((now ? now[i] : 0) - newest[i]);
    for (int k = 1; k < mix->levels; k++) {
        const double *older = mix->past + k * mix->count, weight = mix->weights[k];
        for (long i = first; i < end; i++)
            out[i] += weight * (older[i] - newest[i]);
    }
}

static void combine(const Mix *mix, double *out)
{
    enum { RUN = 1024 };
    if (mix->count <= RUN) {
        combine_run(mix, 0, mix->count, out);
        return;
    }
#pragma omp parallel for if (mix->count > THREADED_ENTRIES)
    for (long first = 0; first < mix->count; first += RUN)
        combine_run(mix, first, first + RUN < mix->count ? first + RUN : mix->count, out);
}

/* The weights sum to zero. Differences from the newest level keep that exact, so that what stands still
 * has no rate at all. */
void clock_rate(const Clock *clock, long count, const double *now, const double *past, double *rate)
{
    if (!clock->levels) {
        vector_zero(count, rate);
        return;
    }
    double weights[MOST_LEVELS];
    vector_copy(clock->levels, clock->weights + 1, weights);
    weights[0] = clock->weights[0];
    combine(&(Mix){count, clock_order(clock), weights, now, past, 0}, rate);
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
    combine(&(Mix){count, used, weights, NULL, past, 1}, value);
}

/* Sets NAME.past's name, and returns its extent. */
static Extent stack(const char *name, Extent extent, int levels, char full[ARRAY_NAME_SIZE])
{
    memcpy(mempcpy(full, name, strnlen(name, ARRAY_NAME_SIZE - sizeof ".past")), ".past", sizeof ".past");
    Extent stacked = {extent.rank + 1, {levels}};
    for (int axis = 0; axis < extent.rank; axis++)
        stacked.size[axis + 1] = extent.size[axis];
    return stacked;
}

double *clock_past(const Clock *clock, const Frame *frame, const char *name, Extent extent, Error *error)
{
    char full[ARRAY_NAME_SIZE];
    return frame_reals(frame, full, stack(name, extent, clock->levels, full), error);
}

double *clock_reserve_past(Frame *frame, const char *name, Extent extent, int levels)
{
    char full[ARRAY_NAME_SIZE];
    return frame_reserve(frame, full, ARRAY_REAL, stack(name, extent, levels, full));
}
