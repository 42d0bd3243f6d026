/* The remeshing criterion: whether any cell is so skewed or stretched, relative to the reference mesh,
 * that the mesh should be rebuilt. */
#ifndef FLOTSAM_REMAP_REMESHING_CRITERION_H
#define FLOTSAM_REMAP_REMESHING_CRITERION_H

#include "remap/reference_mesh.h"

/* `nodes` [node_count][dim] are the present positions of the reference mesh's nodes. */
bool mesh_needs_rebuild(const ReferenceMesh *reference, const double *nodes);

#endif
