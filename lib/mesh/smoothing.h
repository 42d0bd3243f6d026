/* Moves a mesh's inner vertices to where its cells are best shaped, and so also untangles them. */
#ifndef FLOTSAM_MESH_SMOOTHING_H
#define FLOTSAM_MESH_SMOOTHING_H

#include "mesh/mesh.h"

/* The first `held` cells stay as they are. */
void smooth_mesh(Mesh *mesh, int fixed, int sweeps);

#endif
