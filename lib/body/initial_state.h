/* The rigid bodies' state at the start of a run. */
#ifndef FLOTSAM_BODY_INITIAL_STATE_H
#define FLOTSAM_BODY_INITIAL_STATE_H

#include "domain/domain.h"

/* Adds body.pose, body.velocity and body.inertia to the frame, and body.impulse if body/trajectory.h is used.
 * The domain's mesh must be as it was generated, before any mesh motion. */
bool body_start(const Domain *domain, Frame *frame, Error *error);
/* Call it once the frame has solid.outline, if the run starts with a surface of any shape. It sets the gaps
 * and the least inertias from the bodies' whole outlines. */
void body_start_tracked(const Domain *domain, Frame *frame);

#endif
