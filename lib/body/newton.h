/* Newton's method on a trial's residual, with the contacts' forces found anew at each iteration. */
#ifndef FLOTSAM_BODY_NEWTON_H
#define FLOTSAM_BODY_NEWTON_H

#include "body/trial.h"

/* Takes `change` [trial.count] from a guess to where the loads balance. Refuses a direction that nothing
 * decides. */
bool newton_balance(const Trial *trial, double *change, Error *error);

#endif
