/* The passes of a steady solve at one Reynolds number. By default they are Picard's until the velocity is
 * near, and then Newton's, with Anderson's mixing. */
#ifndef FLOTSAM_COUPLE_STEADY_ITERATION_H
#define FLOTSAM_COUPLE_STEADY_ITERATION_H

#include "couple/pass_loop.h"
#include "couple/progress.h"

/* Changes are shares of the speed and of the domain's size. Release `loop.pass` with pass_clear. */
typedef struct {
    PassLoop loop;      /* it counts the passes of the whole solve */
    double length;      /* the domain's size */
    double pseudo_step; /* the frame's time.pseudo, or 0 */
    bool lagging;       /* whether the frame has time.lag */

    double change;           /* in the last pass */
    double size;             /* the 2-norm of its change to the velocity */
    double solver_tolerance; /* what it asked of the velocity */
    double tightening;       /* the factor on that which the linear solver needs to give it; 0 if not known */
    double noise;            /* a speed that rounding alone could give */
    double contraction;      /* of that size: the worst in the first passes at this Reynolds number */

    Progress progress;
} SteadyIteration;

/* Takes passes from the frame's state, which is `near` the answer if it comes from a like problem's. */
bool steady_iterate(SteadyIteration *search, double tolerance, bool near, Error *error);

#endif
