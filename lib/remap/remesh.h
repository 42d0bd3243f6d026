/* Generates a new mesh of the region that the fluid now occupies. rebuild.h transfers the solution to it. */
#ifndef FLOTSAM_REMAP_REMESH_H
#define FLOTSAM_REMAP_REMESH_H

#include "remap/mesh_motion.h"

/* Whether the domain can be remeshed. Any 2D mesh can, and in 3D a `box` with no periodic sides that has at
 * least one body, and whose bodies all have a `shape`. The wedge mesh and a mesh with a prescribed `motion`
 * never can. */
bool remesh_possible(const Domain *domain);

/* `distorted` is the domain's mesh at `placement`. Fills `rebuilt` with the new mesh's arrays, and with
 * remap.sizes if it is needed. If the periodic sides move (remap/seam.h), it also gets body.travel and the
 * bodies' new poses. In 2D the new free surface is at its present height. In 3D it is where the
 * case draws it, and the caller must move it. */
bool remesh(const MeshMotion *motion, const Domain *domain, const Frame *frame, const Placement *placement,
            const Mesh *distorted, Frame *rebuilt, Error *error);

#endif
