/* Puts a new mesh in a frame, in mid-run. The mesh is built for the newest past level, which is an accepted
 * step. Moved to each other level, it gives the frame the history that it would have had all along. */
#ifndef FLOTSAM_REMAP_REBUILD_H
#define FLOTSAM_REMAP_REBUILD_H

#include "domain/clock.h"
#include "remap/mesh_motion.h"

/* The domain is loaded from the frame, whose nodes `motion` has placed, and the clock has a past. On failure
 * the frame is as it was. On success, load the domain again. */
bool rebuild(MeshMotion *motion, const Domain *domain, const Clock *clock, Frame *frame, Error *error);

#endif
