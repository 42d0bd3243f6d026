/* Slivers: triangles of liquid under the free surface that are thinner than `finest`, and too flat to survive
 * a step, but that the rule of tracking/topology.h has left. A remeshing cuts them away. */
#ifndef FLOTSAM_TRACKING_SLIVERS_H
#define FLOTSAM_TRACKING_SLIVERS_H

#include "tracking/topology.h"
#include "tracking/tracked_state.h"

/* Adds those of a new mesh, which has the domain's sides. */
void slivers_add_flat(const Domain *domain, const Mesh *mesh, const TopologyRule *rule, Polygons *slivers);

/* The thin triangles of the step's start that the domain's mesh has inverted, and the very thin ones whose
 * edges it has had to straighten. */
Polygons slivers_inverted(const TrackedState *state);

/* Adds a square of side `finest` round each place where two chords of the boundary cross, as they can in a
 * film between two solids. */
void slivers_add_crossings(const BoundaryEdges *edges, double finest, Polygons *slivers);

#endif
