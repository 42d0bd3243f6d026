/* remap's work in a time step with a surface of any shape, which is tracked as a set of curves in a plane or
 * about an axis. papers/manual/tracking.md gives the method.
 *
 * The first pass of a step predicts the surface (tracking/tracked_motion.h). If the mesh would then be too
 * distorted (tracking/distortion.h), or the topology has to change (tracking/topology.h), the liquid of the
 * step's start is meshed again, and the prediction is repeated. Later passes only move the mesh. */
#ifndef FLOTSAM_TRACKING_TRACKING_H
#define FLOTSAM_TRACKING_TRACKING_H

#include "domain/domain.h"

/* Whether a run of heights could change to a tracked surface. */
bool tracking_is_possible(const Domain *domain);

/* Makes that change, in the first pass of a step, and then does what tracking_move does. The mesh's newest
 * earlier level must be at that level's heights and poses. */
bool tracking_begin(Domain *domain, Frame *frame, Error *error);

/* Sets the frame's mesh.nodes. It may replace the mesh, and then loads the domain again. */
bool tracking_move(Domain *domain, Frame *frame, Error *error);

#endif
