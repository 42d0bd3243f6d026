/* The passes of a steady solve at one Reynolds number. By default they are Picard's until the velocity is
 * near, and then Newton's, with Anderson's mixing. */
#ifndef FLOTSAM_COUPLE_STEADY_ITERATION_H
#define FLOTSAM_COUPLE_STEADY_ITERATION_H

#include "couple/pass.h"
#include "couple/progress.h"

/* Changes are shares of the speed and of the domain's size. Release `pass` with pass_clear. */
typedef struct {
    Coupler *coupler;
    double length;           /* the domain's size */
    double pseudo_step;      /* the frame's time.pseudo, or 0 */
    bool lagging;            /* whether the frame has time.lag */
    int number, most;        /* of passes: so far, and allowed */
    double change;           /* in the last pass */
    double size;             /* the 2-norm of its change to the velocity */
    double solver_tolerance; /* what it asked of the velocity */
    double tightening;       /* the factor on that which the linear solver needs to give it; 0 if not known */
    double noise;            /* a speed that rounding alone could give */
    double contraction;      /* of that size: the worst in the first passes at this Reynolds number */
    Pass pass;
    Progress progress;
} SteadyIteration;

typedef enum {
    SEARCH_FOUND,
    SEARCH_LOST, /* another start may succeed; the error says why this did not */
    SEARCH_FATAL
} SearchResult;

/* Takes passes from the frame's state, which is `near` the answer if it comes from a like problem's. */
SearchResult steady_iterate(SteadyIteration *search, double tolerance, bool near, Error *error);

#endif
