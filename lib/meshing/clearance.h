/* Checks the clearance between bodies and their 3D container, and fits each boundary layer mesh into it.
 * `container` is a mesh of the region without the bodies. */
#ifndef FLOTSAM_MESHING_CLEARANCE_H
#define FLOTSAM_MESHING_CLEARANCE_H

#include "meshing/boundary_layer.h"

/* Thins each boundary layer mesh until it fits, and adds smaller sizes in narrow gaps. A floating body gets a
 * thickness of 0. Fails for a body that is outside the fluid, or meets a side or another body.
 * `boundary_layers` is [body_count], and an entry whose `body` is NULL is skipped. */
bool clearance_fit_layers(const Case *setup, const Mesh *container, BoundaryLayer *boundary_layers,
                          Error *error);

/* The side of the container that is nearest to the point. */
int clearance_nearest_side(const Mesh *container, const double x[3]);

#endif
