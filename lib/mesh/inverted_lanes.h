#ifndef FLOTSAM_MESH_INVERTED_LANES_H
#define FLOTSAM_MESH_INVERTED_LANES_H

#include "base/lanes.h"
#include "mesh/mesh.h"

/* The first inverted cell in the run from `first`, or the mesh's count of cells if there is none. */
LANES_DECLARE(int, first_inverted_in_chunk, const Mesh *mesh, int first);

#endif
