/* A bound on the contraction of Picard's iteration: Childs and Reddy's Theorem 2 (papers/paper.md).
 *
 * A Picard pass solves K(u) v = f, where u is the last pass's velocity. To first order, one pass's change of
 * velocity e gives the next pass's as D e, where
 *
 *     D = -K(u)^-1 G(u),    G(u) e = rho (e.grad u + u div e / 2).
 *
 * The passes converge if |D| < 1. With a `_gradient` linearisation, the convective terms of K and G change
 * places. */
#ifndef FLOTSAM_FLUID_PICARD_BOUND_H
#define FLOTSAM_FLUID_PICARD_BOUND_H

#include "domain/domain.h"

/* Up to this many velocity unknowns, it is affordable to form every column of D. */
enum { PICARD_BOUND_MOST_EXACT = 1500 };

/* The 1-norm of D at the velocity of a frame that has been through the stages. If not `exact`, the result is
 * LAPACK's estimate, which is never above the norm. */
bool picard_bound(const Domain *domain, const Frame *frame, bool exact, double *bound, Error *error);

#endif
