/* How the mesh follows the bodies that are under water. A node takes a share of each body's shift along each
 * coordinate, and turns about the body's centre by a share of its angle. A share is 1 on that hull and 0
 * where the node may not go. */
#ifndef FLOTSAM_REMAP_BODY_MOTION_H
#define FLOTSAM_REMAP_BODY_MOTION_H

#include "remap/reference_mesh.h"

typedef struct BodyMotion BodyMotion;

/* It borrows the layout. */
BodyMotion *body_motion_new(const ReferenceMesh *layout, const Domain *domain);
void body_motion_free(BodyMotion *follow);

/* Adds the displacement for these poses to `nodes`. */
bool body_motion_displace(BodyMotion *follow, const double *poses, double *nodes, Error *error);

#endif
