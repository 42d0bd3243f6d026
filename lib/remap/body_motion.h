/* The part of the ALE mesh motion that is due to submerged bodies. Each node takes a fraction of each
 * body's translation along each axis, and rotates about the body's centre by a fraction of the body's
 * angle. Each fraction is a harmonic extension that is 1 on that hull, and 0 on other hulls, on the free
 * surface and on walls that forbid the motion. Along a periodic direction the whole mesh also translates
 * with the bodies' mean. */
#ifndef FLOTSAM_REMAP_BODY_MOTION_H
#define FLOTSAM_REMAP_BODY_MOTION_H

#include "remap/reference_mesh.h"

typedef struct BodyMotion BodyMotion;

/* The result borrows the reference mesh. */
BodyMotion *body_motion_new(const ReferenceMesh *reference, const Domain *domain);
void body_motion_free(BodyMotion *motion);

/* Adds to `nodes` [node_count][dim] the displacement for `poses` [body_count][POSE_SIZE]. */
bool body_motion_displace(BodyMotion *motion, const double *poses, double *nodes, Error *error);

#endif
