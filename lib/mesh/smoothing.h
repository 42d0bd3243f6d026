/* Optimisation-based mesh smoothing and untangling: moves interior vertices to minimise the cells'
 * distortion. */
#ifndef FLOTSAM_MESH_SMOOTHING_H
#define FLOTSAM_MESH_SMOOTHING_H

#include "mesh/mesh.h"

/* Makes `sweeps` sweeps over the vertices. The boundary and the first `fixed_cells` cells do not move. */
void smooth_mesh(Mesh *mesh, int fixed_cells, int sweeps);

#endif
