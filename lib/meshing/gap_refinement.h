/* Shortens the faces of hulls and surfaces where a gap is too narrow for cells of their length, or they bend
 * too much. */
#ifndef FLOTSAM_MESHING_GAP_REFINEMENT_H
#define FLOTSAM_MESHING_GAP_REFINEMENT_H

#include "meshing/region_boundary.h"

/* Faces are halved, a pair at a time, so the curves stay exactly as they are. `share` scales the longest face
 * that is allowed. */
void refine_narrow_gaps(RegionBoundary *boundary, double length_factor);

#endif
