/* Newton's method for the equations of body/equations.h, with a backtracking line search. Each iteration
 * solves the contact problem of body/contact.h for the linearised equations. */
#ifndef FLOTSAM_BODY_NEWTON_SOLVER_H
#define FLOTSAM_BODY_NEWTON_SOLVER_H

#include "body/equations.h"

/* `change` [equations->count] holds a first guess on entry, and the solution on return. A free direction with
 * neither inertia nor resistance is refused as bad input. */
bool body_newton_solve(const BodyEquations *equations, double *change, Error *error);

#endif
