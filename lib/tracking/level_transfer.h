/* Gives a new mesh of the liquid the time history that it would have had.
 *
 * Each new node is located in the old mesh of the step's start. The same place in the old mesh's other levels
 * gives its velocity and its earlier positions. The earlier velocities are then made to satisfy the solids'
 * normal velocity and the discrete continuity equation, which is the whole of an impact between liquid and
 * liquid, or between liquid and a wall. Liquid that has just reached a body, and is still approaching it,
 * keeps its velocity, so that the step finds that impact, and the body feels it. */
#ifndef FLOTSAM_TRACKING_LEVEL_TRANSFER_H
#define FLOTSAM_TRACKING_LEVEL_TRANSFER_H

#include "mesh/locate.h"
#include "tracking/tracked_state.h"

/* Where each of the new mesh's nodes lies in the old one: [node_count]. The caller frees the result. */
Location *locate_new_nodes(const Mesh *old, const Mesh *mesh);

/* Puts the nodes' earlier positions, and the velocity and pressure of every level, in `rebuilt`, from which
 * `domain` was loaded. `frame` and `old` are the old mesh's. */
bool transfer_time_levels(const TrackedState *old, const Frame *frame, const Location *locations,
                          const Domain *domain, Frame *rebuilt, Error *error);

#endif
