/* One time step: passes from the prediction until the stages agree. */
#ifndef FLOTSAM_COUPLE_STEP_ITERATION_H
#define FLOTSAM_COUPLE_STEP_ITERATION_H

#include "couple/coupler.h"

typedef enum {
    STEP_DONE,
    STEP_FAILED,       /* a shorter one may succeed; the error says why this did not */
    STEP_PLAIN_FAILED, /* the same, and the cause is that the plain iteration diverges or crawls */
    STEP_FATAL
} StepResult;

StepResult step_iterate(Coupler *coupler, Error *error);

#endif
