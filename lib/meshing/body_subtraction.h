/* Cuts a body's shape out of a plane region. */
#ifndef FLOTSAM_MESHING_BODY_SUBTRACTION_H
#define FLOTSAM_MESHING_BODY_SUBTRACTION_H

#include "meshing/region_boundary.h"

/* The hull's stretches come divided. `far` is the size of the cells away from bodies. The body may cross a
 * surface or the axis, but nothing else. */
bool subtract_body(RegionBoundary *boundary, const Case *setup, int body, double far, Error *error);

#endif
