/* The steady solve, which finds y with R(y, 0) = 0 for the residual of couple/residual.h. It tries these in
 * turn, as far as couple/remedy.h allows after each failure:
 *
 *   1. passes at the case's Reynolds number, from rest or from the guess of couple/grid_sequencing.h;
 *   2. with a free surface or a free body, Newton's method on all the equations together (linear/newton.h).
 *
 * Newton's method cannot use the stages of --loop, or the paper's own equations. In its place, and for the
 * flow alone:
 *
 *   2. passes that move the free surface by short steps in pseudo-time;
 *   3. continuation in the Reynolds number, from rest. */
#ifndef FLOTSAM_COUPLE_STEADY_H
#define FLOTSAM_COUPLE_STEADY_H

#include "couple/coupler.h"

/* Starts from the frame's state, and records the answer as step 1. */
bool coupler_solve_steady(Coupler *coupler, Error *error);
/* The same, but leaves the answer in the frame, and stores nothing. A side that makes waves is taken to be
 * calm. */
bool coupler_find_steady(Coupler *coupler, int *passes, Error *error);

/* The relative change at which a steady solve has converged. */
double steady_tolerance(const Case *setup);
/* Whether Newton's method may change the domain's heights to a tracked surface. */
bool steady_may_track(const Domain *domain);

#endif
