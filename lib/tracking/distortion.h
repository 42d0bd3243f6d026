/* The remeshing criterion under a surface of any shape, and the limit on how far a step may carry the surface
 * into what it hits. */
#ifndef FLOTSAM_TRACKING_DISTORTION_H
#define FLOTSAM_TRACKING_DISTORTION_H

#include "tracking/tracked_state.h"

/* Whether the domain's mesh is too distorted, compared with the `reference` nodes that it was built with, or
 * too coarse for a hull that has come near. */
bool tracked_mesh_is_distorted(const TrackedState *state, const Frame *frame, double *reference);

/* Fails with FAILURE_TOPOLOGY_CHANGE, so that the step is shortened, if it takes the free surface deeper than
 * twice `finest` into a solid or into other liquid. A body that is lighter than the liquid is allowed less,
 * in proportion. */
bool tracked_check_penetration(const TrackedState *state, const Frame *frame, Error *error);

/* Fails with FAILURE_INVERTED_CELL if the step stretches an edge of the free surface so much that the lumped
 * kinematic condition would create volume, and with it energy. A step that is already short is let pass. */
bool tracked_check_stretch(const TrackedState *state, Error *error);

/* A run's first step has no prediction of the flow, so its nodes move only along their directions, and a
 * corner of the surface would be left behind. This fails, so that the step is shortened, if it moves one far.
 */
bool tracked_check_first_step(const TrackedState *state, Error *error);

#endif
