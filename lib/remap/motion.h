/* Where the nodes are for given poses, heights and time: a smooth function of those and of the mesh as it was
 * last built, with no memory of the way there. It is the sum of following the bodies, of the surface's lift
 * and of the case's own `motion`. */
#ifndef FLOTSAM_REMAP_MOTION_H
#define FLOTSAM_REMAP_MOTION_H

#include "remap/waterline.h"

typedef struct Motion Motion;

/* For the domain's cells, built with these nodes and poses, which it copies. NULL on failure. */
Motion *motion_new(const Domain *domain, const double *nodes, const double *poses, Error *error);
void motion_free(Motion *motion);

const Layout *motion_layout(const Motion *motion);
/* NULL unless a body floats in a plane mesh. */
const Waterlines *motion_waterlines(const Motion *motion);

/* Fills nodes [node_count][dim]. It does not look for inverted cells. */
bool motion_place(Motion *motion, const Domain *domain, const Placement *placement, double *nodes,
                  Error *error);

#endif
