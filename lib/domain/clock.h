/* A frame's place in time, and its backward difference formula (BDF) for steps of any lengths. The fluid, the
 * mesh, the free surface and the bodies all use this one formula. Beside an array NAME, a frame holds
 * NAME.past: its values at the earlier time levels, newest first. couple chooses the formula's weights. */
#ifndef FLOTSAM_DOMAIN_CLOCK_H
#define FLOTSAM_DOMAIN_CLOCK_H

#include "frame/frame.h"

enum { MOST_LEVELS = 4 };

typedef struct {
    double time;
    int step, pass;        /* both count from 1; the start of a run is step 0 */
    int levels;            /* the number of earlier time levels; 0 in a steady solve */
    const double *past;    /* [levels]: their times, newest first */
    const double *weights; /* [1 + levels]: dy/dt = weights[0] y + sum of weights[1 + k] y.past[k] */
} Clock;

/* The clock's arrays remain the frame's. */
bool clock_view(Clock *clock, const Frame *frame, Error *error);

/* Sets rate = dy/dt for `count` numbers y, from `now` [count] and `past` [levels][count]. A NULL `now` counts
 * as zero, which leaves only the earlier levels' terms. In a steady solve the rate is zero. */
void clock_rate(const Clock *clock, long count, const double *now, const double *past, double *rate);
/* The inverse of clock_rate: sets the present values that have this rate. The clock must not be steady. */
void clock_integrate(const Clock *clock, long count, const double *rate, const double *past, double *now);
/* The formula's order, which is the number of earlier levels that it uses. The frame may hold more. */
int clock_order(const Clock *clock);
/* Evaluates, at the clock's time, the polynomial through the newest `levels` earlier values, or through all
 * of them if there are fewer. */
void clock_extrapolate(const Clock *clock, int levels, long count, const double *past, double *value);

/* The array NAME.past, where NAME has this extent. Returns NULL and fills the error if there is none. */
double *clock_past(const Clock *clock, const Frame *frame, const char *name, Extent extent, Error *error);
/* Allocates NAME.past for `levels` levels. Its contents are kept only if its size does not change. */
double *clock_reserve_past(Frame *frame, const char *name, Extent extent, int levels);

#endif
