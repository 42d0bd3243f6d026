/* What `[method] bound = yes` reports of each pass. */
#ifndef FLOTSAM_COUPLE_BOUND_HISTORY_H
#define FLOTSAM_COUPLE_BOUND_HISTORY_H

#include "couple/coupler.h"

/* Puts the pass's row in iteration.history and, unless the run is quiet, on standard error. `change` is the
 * 1-norm of the change that it made to the velocity. */
bool bound_history_add(Coupler *coupler, double change, Error *error);

/* Copies the history to a frame that is to take this one's place. */
void bound_history_copy(const Frame *from, Frame *to);

#endif
