/* The loads of all the unit-velocity responses from one factorisation, in place of a solve for each. The
 * hulls' nodes move rigidly, v = T U, so the bodies' velocities U join the fluid's free ones as unknowns of
 * the penalised matrix K = A + B' S B of solve/penalty.h. Eliminating the fluid's leaves the Schur complement
 *
 *     -Z = T' K_hh T - T' K_hf K_ff^-1 K_fh T,
 *
 * which is the last block of Cholesky's factorisation. Only the symmetric part of K is used, and the
 * responses' flows are not found. Both affect only how fast the passes converge. */
#ifndef FLOTSAM_FLUID_CONDENSED_RESPONSE_H
#define FLOTSAM_FLUID_CONDENSED_RESPONSE_H

#include "fluid/linear_problem.h"

/* Puts the responses in the frame. Returns false, and leaves the frame alone, if there are so few that solves
 * are better, if the case is steady, if a hull slips, or if the matrix is not positive definite. */
bool condensed_responses_find(const LinearProblem *problem, Frame *frame);

#endif
