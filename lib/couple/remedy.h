/* What couple tries next after each kind of failure. papers/manual/running.md has the same table. */
#ifndef FLOTSAM_COUPLE_REMEDY_H
#define FLOTSAM_COUPLE_REMEDY_H

#include "base/error.h"

/* A remedy that is all zeros ends the run. */
typedef struct {
    /* In a time step. Every new attempt has new matrix factors and, except under the plain iteration, a
     * constant predictor. */
    bool repeat;          /* after the first failure, try the same length again */
    double step_fraction; /* then multiply the step's length by this; 0 for no shorter step */
    /* In a steady solve, in this order. */
    bool lag_surface;  /* move the free surface by short steps in pseudo-time */
    bool continuation; /* raise the Reynolds number in steps from rest */
    bool track;        /* in a time step, change from heights to a tracked surface if the case allows */
} Remedy;

Remedy remedy_for(Failure failure);

static inline bool remedy_exists(Remedy remedy)
{
    return remedy.step_fraction > 0 || remedy.lag_surface || remedy.continuation;
}

#endif
