/* Remeshing under a surface of any shape: the change of topology, if any, then a new division of the
 * boundary, new triangles, and the transfer of the time levels. */
#ifndef FLOTSAM_TRACKING_TRACKED_REMESH_H
#define FLOTSAM_TRACKING_TRACKED_REMESH_H

#include "tracking/tracked_state.h"

typedef struct {
    bool only_if_changed; /* leave the mesh as it is, unless the topology changes */
    /* 0 at first. Level 1 keeps no wedge, and each level above that takes half as much again for `finest`. If
     * no mesh can be made at one level, the next is tried. */
    int coarsening;
    bool cut_inverted;     /* cut away the thin triangles that the domain's mesh has inverted */
    const Polygons *added; /* anticlockwise polygons of liquid to add, or NULL */
} RemeshRequest;

/* Replaces the frame's mesh by one of `shape`, which is the liquid at the step's start, and adds
 * surface.direction, to be set by the next prediction. The caller must then load the domain and the state
 * again. It may lower `finest`, in the state and the frame. On failure the frame is otherwise unchanged. */
bool tracked_remesh(TrackedState *state, const LiquidShape *shape, RemeshRequest request, Frame *frame,
                    bool *rebuilt, Error *error);

/* Whether neither a coarser rule nor the old mesh can help: the input is bad, or no liquid is left. */
static inline bool remesh_failure_is_final(const Error *error)
{
    return error->status == STATUS_BAD_INPUT || error->failure == FAILURE_TOPOLOGY_CHANGE;
}

#endif
