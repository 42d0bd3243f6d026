/* How bodies lie in a 3D container, which is given as a mesh without them. */
#ifndef FLOTSAM_MESHING_CLEARANCE_H
#define FLOTSAM_MESHING_CLEARANCE_H

#include "meshing/boundary_layer.h"

/* Thins each husk until it has room, and takes it from a body that floats. Fails for a body that is outside,
 * or meets a side or another body. A husk with no `body` is passed over. */
bool clearance_fit_layers(const Case *setup, const Mesh *container, BoundaryLayer *boundary_layers,
                          Error *error);

/* The side of the boundary that is nearest to the point. */
int clearance_nearest_side(const Mesh *container, const double x[3]);

#endif
