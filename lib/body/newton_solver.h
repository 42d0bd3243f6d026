/* Newton's method on a trial's residual, with the contacts' forces found anew at each iteration. */
#ifndef FLOTSAM_BODY_NEWTON_SOLVER_H
#define FLOTSAM_BODY_NEWTON_SOLVER_H

#include "body/equations.h"

/* Takes `change` [trial.count] from a guess to where the loads balance. Refuses a direction that nothing
 * decides. */
bool body_newton_solve(const BodyEquations *equations, double *change, Error *error);

#endif
