/* When a 2D surface should stop being the graph of a height, and be tracked instead. */
#ifndef FLOTSAM_REMAP_GRAPH_LIMITS_H
#define FLOTSAM_REMAP_GRAPH_LIMITS_H

#include "remap/reference_mesh.h"

/* Whether, in the domain's mesh, the surface has become steep, or the liquid under it has become much thinner
 * or thicker than in the reference mesh, or a submerged body has come within a face of it. */
bool graph_is_at_its_limit(const ReferenceMesh *reference, const Domain *domain);

#endif
