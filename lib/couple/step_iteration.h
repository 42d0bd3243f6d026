/* One time step: passes from the prediction until the stages agree. */
#ifndef FLOTSAM_COUPLE_STEP_ITERATION_H
#define FLOTSAM_COUPLE_STEP_ITERATION_H

#include "couple/coupler.h"

/* On failure, couple/remedy.h says whether a shorter step can succeed. */
bool step_iterate(Coupler *coupler, Error *error);

#endif
