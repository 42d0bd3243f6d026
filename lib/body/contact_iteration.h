/* Solves the bodies' equations with contacts that follow the solution. A contact is a linearisation of a gap
 * at one pose. On a hull that is nearly flat, a slight turn moves the closest point far, and the passes of a
 * step would converge slowly or not at all if each linearised only once. */
#ifndef FLOTSAM_BODY_CONTACT_ITERATION_H
#define FLOTSAM_BODY_CONTACT_ITERATION_H

#include "body/equations.h"

/* As body_newton_solve, for the BDF equations. Contacts between outlines are found again until their poses
 * agree with the solution's, or until a limit, after which the next pass carries on. */
bool contact_iteration_solve(BodyEquations *equations, double *change, Error *error);

#endif
