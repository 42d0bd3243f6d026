/* A frame's place in time, and its difference formula. Beside an array NAME, a frame holds NAME.past: its
 * values at the earlier times, newest first. */
#ifndef FLOTSAM_DOMAIN_CLOCK_H
#define FLOTSAM_DOMAIN_CLOCK_H

#include "frame/frame.h"

enum { MOST_LEVELS = 4 };

typedef struct {
    double time;
    int step, pass;        /* both count from 1; the start of a run is step 0 */
    int levels;            /* earlier times held; 0 in a steady solve */
    const double *past;    /* [levels] those times */
    const double *weights; /* [1 + levels]: dy/dt = weights[0] y + sum of weights[1 + k] y.past[k] */
} Clock;

/* The clock borrows from the frame. */
bool clock_view(Clock *clock, const Frame *frame, Error *error);

/* The difference formula for `count` numbers. `past` is [levels][count]. With now = NULL, only the past's
 * part. */
void clock_rate(const Clock *clock, long count, const double *now, const double *past, double *rate);
/* The inverse: the present values that have this rate. */
void clock_integrate(const Clock *clock, long count, const double *rate, const double *past, double *now);
/* How many earlier levels the difference formula uses. */
int clock_order(const Clock *clock);
/* The polynomial through the newest `levels` earlier values (or all that there are), at the clock's time. */
void clock_extrapolate(const Clock *clock, int levels, long count, const double *past, double *value);

/* NAME.past, for an array of this extent; NULL on failure. */
double *clock_past(const Clock *clock, const Frame *frame, const char *name, Extent extent, Error *error);
/* Makes room for so many levels of it. The contents stay only if its size does. */
double *clock_reserve_past(Frame *frame, const char *name, Extent extent, int levels);

#endif
