/* Divides hulls so that their faces line up across narrow gaps. Both hulls get a vertex of the coarse mesh
 * (meshing/quad_meshing.h) at the narrowest place. A quadrangle then fills the gap on each side of it, and is
 * valid however thin the gap is. Staggered faces would have to be about as short as the gap is wide. */
#ifndef FLOTSAM_MESHING_HULL_ALIGNMENT_H
#define FLOTSAM_MESHING_HULL_ALIGNMENT_H

#include "meshing/region_boundary.h"

/* Divides again each `whole` curve that is within a face's length of another solid. */
void align_hulls(RegionBoundary *boundary);

#endif
