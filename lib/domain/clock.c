#include "domain/clock.h"

#include "base/vector.h"

#include <stdio.h>

bool clock_view(Clock *clock, const Frame *frame, Error *error)
{
    const double *time = frame_reals(frame, "time", SCALAR, error);
    const long levels = frame_size(frame, "time.past", 0);
    *clock = (Clock){.step = frame_integer(frame, "step", 0), .pass = frame_integer(frame, "pass", 1)};
    if (!time || !(clock->past = frame_reals(frame, "time.past", EXTENT(levels), error)) ||
        !(clock->weights = frame_reals(frame, "time.weights", EXTENT(1 + levels), error)))
        return false;
    if (levels > MOST_LEVELS)
        return fail_input(error, "the frame holds %ld earlier times; at most %d are used", levels,
                          MOST_LEVELS);
    clock->time = *time;
    clock->levels = (int)levels;
    return true;
}

/* The weights sum to zero. Differences from the newest level keep that exact, so that what stands still
 * has no rate at all. */
void clock_rate(const Clock *clock, long count, const double *now, const double *past, double *rate)
{
    if (!clock->levels) {
        vector_zero(count, rate);
        return;
    }
    for (long i = 0; i < count; i++)
        rate[i] = clock->weights[0] * ((now ? now[i] : 0) - past[i]);
    for (int k = 1; k < clock->levels; k++)
        for (long i = 0; i < count && clock->weights[1 + k] != 0; i++)
            rate[i] += clock->weights[1 + k] * (past[k * count + i] - past[i]);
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
    vector_copy(count, past, value);
    for (int k = 1; k < used; k++) {
        double weight = 1;
        for (int j = 0; j < used; j++)
            if (j != k)
                weight *= (clock->time - clock->past[j]) / (clock->past[k] - clock->past[j]);
        for (long i = 0; i < count; i++)
            value[i] += weight * (past[k * count + i] - past[i]);
    }
}

double *clock_past(const Clock *clock, const Frame *frame, const char *name, Extent extent, Error *error)
{
    char full[ARRAY_NAME_SIZE];
    snprintf(full, sizeof full, "%s.past", name);
    Extent stacked = {extent.rank + 1, {clock->levels}};
    for (int axis = 0; axis < extent.rank; axis++)
        stacked.size[axis + 1] = extent.size[axis];
    return frame_reals(frame, full, stacked, error);
}
