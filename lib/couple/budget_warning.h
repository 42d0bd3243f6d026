/* Tells the user when the scheme's own changes to the energy or the volume are large enough to change the
 * answer. */
#ifndef FLOTSAM_COUPLE_BUDGET_WARNING_H
#define FLOTSAM_COUPLE_BUDGET_WARNING_H

#include "domain/domain.h"

/* Prints a warning on standard error for each such change, in the last frame of a run through time. */
void budget_warn(const Domain *domain, const Frame *frame);

#endif
