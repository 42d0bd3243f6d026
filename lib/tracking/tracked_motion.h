/* The motion of the mesh under a surface of any shape.
 *
 * Each step begins with a prediction, in which the free surface's nodes move with the fluid. Each node's
 * direction d is then its normal or, at a contact point, the solid's tangent. Its one unknown is its height
 * d.x, so the passes move it only along d. The mesh thus travels with a drop or a jet, however fast that is,
 * while the kinematic condition stays implicit.
 *
 * The other vertices follow by a harmonic extension of the displacement in the step, with linear elements on
 * the triangles. They slide along the solids, except at corners and on a hull that is wholly under water. */
#ifndef FLOTSAM_TRACKING_TRACKED_MOTION_H
#define FLOTSAM_TRACKING_TRACKED_MOTION_H

#include "tracking/tracked_state.h"

/* The passes of a step end with heights and poses that differ slightly from the mesh's. This moves the mesh
 * of the step's start to them. `heights` [surface_count] are that level's, along the domain's directions. */
void tracked_motion_settle(TrackedState *state, const double *heights);

/* Sets the frame's surface.direction, its surface.height at every level, and the free surface's nodes. At the
 * start of a run the nodes stay where they are. The frame must already have surface.direction. */
bool tracked_motion_predict(const TrackedState *state, Frame *frame, Error *error);

/* Moves the domain's mesh to these heights [surface_count], and to the state's poses. `directions` is the
 * frame's surface.direction. It and the height are set to zero at the nodes of an edge that would fold its
 * triangle. */
bool tracked_motion_place(const TrackedState *state, double *heights, double *directions, Error *error);

#endif
