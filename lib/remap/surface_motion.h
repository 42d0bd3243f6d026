/* The part of the ALE mesh motion that is due to the free surface and to floating bodies. Each vertical
 * column of cells stretches almost uniformly, by spines or by an anisotropic harmonic extension. Nodes
 * move sideways only to follow a contact line on a sloping wall, or a floating hull. */
#ifndef FLOTSAM_REMAP_SURFACE_MOTION_H
#define FLOTSAM_REMAP_SURFACE_MOTION_H

#include "remap/reference_mesh.h"

typedef struct SurfaceMotion SurfaceMotion;

/* The result borrows the reference mesh. Returns NULL on failure. */
SurfaceMotion *surface_motion_new(const ReferenceMesh *reference, const Domain *domain, Error *error);
void surface_motion_free(SurfaceMotion *motion);

/* Adds to `nodes` [node_count][dim] the displacement for `heights` [surface_count]. `hull_positions`
 * [node_count][dim] has the positions of the floating hulls' nodes, or is NULL if no body floats. */
bool surface_motion_displace(SurfaceMotion *motion, const Domain *domain, const double *heights,
                             const double *hull_positions, double *nodes, Error *error);

#endif
