/* The connected pieces of a mesh. Two cells are in one piece if a chain of shared faces leads from one to the
 * other. */
#ifndef FLOTSAM_MESH_PIECES_H
#define FLOTSAM_MESH_PIECES_H

#include "mesh/mesh.h"

/* Returns, for each cell, the least cell of its piece. `master` [node_count] identifies the nodes of periodic
 * sides, and may be NULL. The caller frees the result. */
int *mesh_pieces(const Mesh *mesh, const int *master);

#endif
