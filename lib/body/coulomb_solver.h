/* Solves the laws of body/coulomb.h together with a linear model of the bodies,
 *
 *     A d = b + P J' f,        u = u_0 + J d.
 *
 * Here d is the change in the free directions, scaled as in body/equations.h, and P removes the motions that
 * joints forbid. */
#ifndef FLOTSAM_BODY_COULOMB_SOLVER_H
#define FLOTSAM_BODY_COULOMB_SOLVER_H

#include "body/equations.h"

/* `jacobian` [count][count] is -A. `residual` [count] is b + P J' f, for the contacts' present forces and at
 * the equations' present state. Sets the forces, and sets `step` [count] to -d. */
bool coulomb_solve(const BodyEquations *equations, const JointBasis *joints, const double *jacobian,
                   const double *residual, double *step, Error *error);

#endif
