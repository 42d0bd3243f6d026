/* Whether a mesh has been deformed so far from its built shape that a new one would serve better. */
#ifndef FLOTSAM_REMAP_REMESHING_CRITERION_H
#define FLOTSAM_REMAP_REMESHING_CRITERION_H

#include "remap/reference_mesh.h"

/* `nodes` [node_count][dim] are the layout's, moved. */
bool mesh_needs_rebuild(const ReferenceMesh *layout, const double *nodes);

#endif
