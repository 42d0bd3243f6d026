/* The remap stage. It moves the mesh to the frame's body poses and surface heights (mesh_motion.h) and
 * sets the ALE mesh velocity. When the mesh has become too distorted (remeshing_criterion.h), it builds a
 * new one and transfers the solution to it (rebuild.h). */
#ifndef FLOTSAM_REMAP_REMAP_H
#define FLOTSAM_REMAP_REMAP_H

#include "domain/stage.h"

extern const Stage remap_stage;

/* Starts a run. The frame must have a mesh as meshgen makes it, the body.pose of that mesh, the initial
 * surface.height and `time`. It needs no flow fields. Adds the stage's remap.* arrays, moves the mesh to
 * those heights, and leaves the domain loaded. */
bool remap_start(Domain *domain, Frame *frame, Error *error);

#endif
