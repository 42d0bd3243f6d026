/* Boolean subtraction of a body's shape from a 2D region, carried out on the region's boundary curves. */
#ifndef FLOTSAM_MESHING_BODY_SUBTRACTION_H
#define FLOTSAM_MESHING_BODY_SUBTRACTION_H

#include "meshing/region_boundary.h"

/* Removes the parts of the boundary that lie inside the body, and adds the wetted parts of its hull, already
 * divided into faces. `far` is the size of the cells away from bodies. Fails if the body crosses any part of
 * the boundary but a free surface or the axis. */
bool subtract_body(RegionBoundary *boundary, const Case *setup, int body, double far, Error *error);

/* Replaces each hull that meets no other side by its body's shape at `poses` [body_count][POSE_SIZE], divided
 * anew. A grain would otherwise keep the short faces of every gap that it has had. `period` [2] is NULL
 * unless a hull may be a periodic image. */
void redraw_hulls(RegionBoundary *boundary, const Case *setup, const double *poses, const double *period,
                  double far);

#endif
