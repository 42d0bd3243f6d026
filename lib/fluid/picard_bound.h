/* Childs and Reddy's Theorem 2. A Picard pass solves K(u) v = f for the carrier u, so one change of velocity
 * gives the next through D = -K(u)^-1 G(u), where G(u) e is the convection of u by e. The passes converge
 * while |D| < 1. With a `_gradient` linearisation the two halves of the convection change places. */
#ifndef FLOTSAM_FLUID_PICARD_BOUND_H
#define FLOTSAM_FLUID_PICARD_BOUND_H

#include "domain/domain.h"

/* Up to this many velocity unknowns, every column of D is worth forming. */
enum { PICARD_BOUND_MOST_EXACT = 1500 };

/* The 1-norm of D about the velocity of a frame that has been through the stages. If not `exact`, it is
 * LAPACK's estimate, which is never above the norm. */
bool picard_bound(const Domain *domain, const Frame *frame, bool exact, double *bound, Error *error);

#endif
