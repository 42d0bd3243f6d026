/* Refines the boundary faces of a 2D region where a gap is too narrow for cells of their length, or where
 * they are too strongly curved. It acts on each curve that already has faces and is not periodic. Before
 * divide_boundary, those are the hulls and, in a remeshing, the free surfaces. */
#ifndef FLOTSAM_MESHING_GAP_REFINEMENT_H
#define FLOTSAM_MESHING_GAP_REFINEMENT_H

#include "meshing/region_boundary.h"

/* Faces are bisected a pair at a time, so the curves keep their exact shape and an even number of faces.
 * `length_factor` multiplies the limits on a face's length and curvature. */
void refine_narrow_gaps(RegionBoundary *boundary, double length_factor);

#endif
