/* The corners at which a solid juts into the liquid of a plane or axisymmetric mesh. */
#ifndef FLOTSAM_DOMAIN_CONVEX_CORNERS_H
#define FLOTSAM_DOMAIN_CONVEX_CORNERS_H

#include "domain/domain.h"

/* Faces of a solid whose normals differ by more than 30 degrees meet at a corner. */
#define CORNER_COSINE 0.866

/* Marks those nodes, where the two faces have similar lengths: [node_count]. The caller frees the result. The
 * lengths are taken at `built_nodes` unless that is NULL, so that a corner does not change its condition, and
 * jolt the flow, as a mesh that lasts is stretched. */
bool *convex_corners(const Domain *domain, const double *built_nodes);

#endif
