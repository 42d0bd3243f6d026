/* The convergence history that `[method] bound = yes` asks for. The frame's iteration.history [passes][3] has
 * a row for each pass: the fraction of the Reynolds number, the change in the velocity, and the bound of
 * fluid/picard_bound.h on the contraction of Picard's iteration. */
#ifndef FLOTSAM_COUPLE_BOUND_HISTORY_H
#define FLOTSAM_COUPLE_BOUND_HISTORY_H

#include "couple/coupler.h"

/* Appends the pass's row and, unless the run is quiet, prints it on standard error. `change` is the 1-norm of
 * the pass's change in the velocity. */
bool bound_history_add(Coupler *coupler, double change, Error *error);

/* Copies the history, if there is one, to a frame that is about to replace `from`. */
void bound_history_copy(const Frame *from, Frame *to);

#endif
