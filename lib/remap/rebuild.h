/* Replaces the mesh in a frame during a run, and transfers the solution and its time history to the new
 * mesh. The mesh is built for the newest past time level, which is an accepted step. It is then moved to
 * each of the other levels, so the time scheme continues at its full order. */
#ifndef FLOTSAM_REMAP_REBUILD_H
#define FLOTSAM_REMAP_REBUILD_H

#include "domain/clock.h"
#include "remap/mesh_motion.h"

/* The domain must be loaded from the frame, `motion` must have placed its nodes, and the clock must have a
 * past level. On failure the frame is unchanged. On success the caller must load the domain again. */
bool rebuild(MeshMotion *motion, const Domain *domain, const Clock *clock, Frame *frame, Error *error);

#endif
