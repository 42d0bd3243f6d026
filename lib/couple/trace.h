/* What `[method] bound = yes` reports of each pass. */
#ifndef FLOTSAM_COUPLE_TRACE_H
#define FLOTSAM_COUPLE_TRACE_H

#include "couple/run.h"

/* Puts the pass's row in iteration.history and, unless the run is quiet, on standard error. `change` is the
 * 1-norm of the change that it made to the velocity. */
bool trace_pass(Coupler *coupler, double change, Error *error);

/* Copies the history to a frame that is to take this one's place. */
void trace_keep(const Frame *from, Frame *to);

#endif
