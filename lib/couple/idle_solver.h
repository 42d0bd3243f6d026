/* Checks a steady solution from a user's fluid solver against the residual of the fluid's equations.
 *
 * A solver that ignores solver.tolerance may return its guess, which the passes then take for convergence.
 * But a user's stage may also rightly solve other equations than ours, so a large residual is a warning and
 * no failure. */
#ifndef FLOTSAM_COUPLE_IDLE_SOLVER_H
#define FLOTSAM_COUPLE_IDLE_SOLVER_H

#include "couple/steady_iteration.h"

/* Call it when the passes have converged. Does nothing unless the last one changed no velocity at all, and
 * its solver did not report solver.error. */
void idle_solver_warn(const SteadyIteration *steady, double tolerance);

#endif
