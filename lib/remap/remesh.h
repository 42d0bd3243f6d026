/* A new mesh for the fluid as it now lies. */
#ifndef FLOTSAM_REMAP_REMESH_H
#define FLOTSAM_REMAP_REMESH_H

#include "remap/mesh_motion.h"

/* Any plane mesh can be made anew, and in 3D a box. Not the wedges, nor one that the case's `motion` moves.
 */
bool remesh_possible(const Domain *domain);

/* `worn` is the domain's mesh at that placement. Fills `fresh` with the mesh's arrays, and with any
 * `remap.sizes`. A plane mesh's surface is at its height; a box's is where the case draws it. */
bool remesh(const MeshMotion *motion, const Domain *domain, const Frame *frame, const Placement *placement,
            const Mesh *worn, Frame *fresh, Error *error);

#endif
