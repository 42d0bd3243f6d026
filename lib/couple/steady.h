/* The steady solve: the solution of R(y, 0) = 0, with the fallbacks that couple/remedy.h allows. */
#ifndef FLOTSAM_COUPLE_STEADY_H
#define FLOTSAM_COUPLE_STEADY_H

#include "couple/coupler.h"

/* Starts from the frame's state, and records the answer as step 1. */
bool coupler_solve_steady(Coupler *coupler, Error *error);

#endif
