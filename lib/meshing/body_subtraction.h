/* Boolean subtraction of a body's shape from a 2D region, carried out on the region's boundary curves. */
#ifndef FLOTSAM_MESHING_BODY_SUBTRACTION_H
#define FLOTSAM_MESHING_BODY_SUBTRACTION_H

#include "meshing/region_boundary.h"

/* Removes the parts of the boundary that lie inside the body, and adds the wetted parts of its hull, already
 * divided into faces. `far` is the size of the cells away from bodies. Fails if the body crosses any part of
 * the boundary but a free surface or the axis. */
bool subtract_body(RegionBoundary *boundary, const Case *setup, int body, double far, Error *error);

#endif
