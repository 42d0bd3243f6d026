/* The solution of one time step's implicit equations, by passes that start from the predictor. By default the
 * passes use the bodies' unit-velocity responses and Anderson acceleration. The "plain iteration" of
 * `[method] coupling = plain` uses neither. */
#ifndef FLOTSAM_COUPLE_STEP_ITERATION_H
#define FLOTSAM_COUPLE_STEP_ITERATION_H

#include "couple/coupler.h"

/* Leaves the solution in the frame. On failure, couple/remedy.h says whether a shorter step can succeed. */
bool step_iterate(Coupler *coupler, Error *error);

#endif
