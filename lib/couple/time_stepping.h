/* The loop over time steps, with fixed or adaptive step sizes, and with retries after a failure. */
#ifndef FLOTSAM_COUPLE_TIME_STEPPING_H
#define FLOTSAM_COUPLE_TIME_STEPPING_H

#include "couple/coupler.h"

/* Steps from the frame's time to the case's end, and records each step. */
bool coupler_step_in_time(Coupler *coupler, Error *error);

#endif
