/* How the mesh follows the surface, and the hulls that float in it. Each column of fluid stretches nearly
 * evenly, as if along a spine. Nodes go sideways, those of the surface too, only as a shore or a hull drags
 * them. */
#ifndef FLOTSAM_REMAP_SURFACE_MOTION_H
#define FLOTSAM_REMAP_SURFACE_MOTION_H

#include "remap/reference_mesh.h"

typedef struct SurfaceMotion SurfaceMotion;

/* It borrows the layout. NULL on failure. */
SurfaceMotion *surface_motion_new(const ReferenceMesh *layout, const Domain *domain, Error *error);
void surface_motion_free(SurfaceMotion *lift);

/* Adds the displacement for these heights to `nodes`. `hulls` [node_count][dim] has the places of the
 * floating hulls' nodes, or is NULL if there are none. */
bool surface_motion_displace(SurfaceMotion *lift, const Domain *domain, const double *heights,
                             const double *hulls, double *nodes, Error *error);

#endif
