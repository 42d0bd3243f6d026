/* The SIMD kernel of mesh_check_cells, which looks for cells whose Jacobian is not positive. */
#ifndef FLOTSAM_MESH_INVERTED_LANES_H
#define FLOTSAM_MESH_INVERTED_LANES_H

#include "base/lanes.h"
#include "mesh/mesh.h"

/* Returns the first inverted cell among the LANES_CHUNK that start at `first`, or cell_count if there is
 * none. */
LANES_DECLARE(int, first_inverted_in_chunk, const Mesh *mesh, int first);

#endif
