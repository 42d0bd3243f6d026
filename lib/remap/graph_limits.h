/* When a 2D surface should stop being the graph of a height, and be tracked instead. */
#ifndef FLOTSAM_REMAP_GRAPH_LIMITS_H
#define FLOTSAM_REMAP_GRAPH_LIMITS_H

#include "remap/reference_mesh.h"

/* Whether, in the domain's mesh,
 *   - a face of the surface is steeper than 45 degrees; or
 *   - a cell under it has grown or shrunk across it by a factor of 4 since the reference mesh; or
 *   - it meets a solid at less than 20 degrees, as on a beach; or
 *   - a hull's corner is within a face of a contact point; or
 *   - the surface nearly touches a hull anywhere else, from either side. */
bool graph_is_at_its_limit(const ReferenceMesh *reference, const Domain *domain, const Frame *frame);

/* Whether the cell Reynolds number at a floating hull is above 20. Below that, heights pass a corner and
 * survive a rebuild smoothly, so neither is a reason to track the surface. */
bool floating_hull_is_inertial(const ReferenceMesh *reference, const Domain *domain, const Frame *frame);

#endif
