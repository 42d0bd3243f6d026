/* --from: replaces a run's initial state by a state of another run, which may have another mesh, other
 * parameters and another kind of surface. The time starts again from zero.
 *
 * The flow and the surface's shape are interpolated. A body takes the pose and velocity of the one with its
 * name, in its free directions; in a time-dependent run, one that is driven takes the whole pose. A steady
 * solve keeps the volume that its own case gives. */
#ifndef FLOTSAM_COUPLE_START_FROM_H
#define FLOTSAM_COUPLE_START_FROM_H

#include "couple/coupler.h"

/* The coupler must hold its case's initial state. `source` is a stored frame. */
bool start_from_frame(Coupler *coupler, const Frame *source, Error *error);
/* The same for the last state in a stored run. A mode is not a state. */
bool start_from_run(Coupler *coupler, const char *path, Error *error);

#endif
