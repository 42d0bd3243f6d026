/* The remap stage: moves the mesh to the frame's bodies and surface, sets the mesh velocity, and rebuilds the
 * mesh, carrying the fields over, when it has worn out. motion.h leads to the first job, and rebuild.h to the
 * last. */
#ifndef FLOTSAM_REMAP_REMAP_H
#define FLOTSAM_REMAP_REMAP_H

#include "domain/stage.h"

extern const Stage remap_stage;

/* Starts a run. The frame has a mesh as meshgen makes it, body.pose as in that mesh, the wanted
 * surface.height and `time`, but no fields yet. Adds the stage's own remap.* arrays and moves the mesh to
 * those heights. Leaves the domain loaded. */
bool remap_start(Domain *domain, Frame *frame, Error *error);

#endif
