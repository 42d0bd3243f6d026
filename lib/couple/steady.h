/* The steady solve, which finds y with R(y, 0) = 0 for the residual of couple/residual.h. It tries these in
 * turn, as far as couple/remedy.h allows after each failure:
 *
 *   1. passes at the case's Reynolds number, from rest or from the guess of couple/grid_sequencing.h;
 *   2. passes that move the free surface by short steps in pseudo-time;
 *   3. continuation in the Reynolds number, from rest. */
#ifndef FLOTSAM_COUPLE_STEADY_H
#define FLOTSAM_COUPLE_STEADY_H

#include "couple/coupler.h"

/* Starts from the frame's state, and records the answer as step 1. */
bool coupler_solve_steady(Coupler *coupler, Error *error);

#endif
