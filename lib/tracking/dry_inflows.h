/* Liquid enters only through a side that it wets. So at the start of a run, each stretch of an inflow that no
 * liquid touches is covered with a layer of it, just thick enough to be kept. */
#ifndef FLOTSAM_TRACKING_DRY_INFLOWS_H
#define FLOTSAM_TRACKING_DRY_INFLOWS_H

#include "tracking/liquid_shape.h"
#include "tracking/tracked_state.h"

/* Adds an anticlockwise polygon to `layers` for each such stretch that flows in the first step. */
bool dry_inflows_cover(const TrackedState *state, const LiquidShape *shape, Polygons *layers, Error *error);

/* Fails if a side that is wholly dry has an inflow that begins later, since nothing would enter. */
bool dry_inflows_check(const TrackedState *state, Error *error);

#endif
