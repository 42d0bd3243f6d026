/* Judges a user's fluid solver by the residual of the fluid's equations.
 *
 * A solver that is too loose returns its guess, which the passes then take for convergence. But a user's
 * stages may also rightly solve other equations than ours, so a large residual alone is only a warning. The
 * stages are then given a guess that is wrong by a thousandth. If that comes back unchanged too, they have
 * not solved any equations, and the run fails. */
#ifndef FLOTSAM_COUPLE_IDLE_SOLVER_H
#define FLOTSAM_COUPLE_IDLE_SOLVER_H

#include "couple/pass_loop.h"

/* Call it when the passes have converged to `tolerance`. Does nothing unless the last one was idle, and its
 * solver did not report a solver.error within that. The frame is left as it was. */
bool idle_solver_check(const PassLoop *loop, double tolerance, Error *error);

#endif
