/* From a sketch's loose elements to a mesh of quadratic tensor-product cells. */
#ifndef FLOTSAM_RAWMESH_Q2_CONVERSION_H
#define FLOTSAM_RAWMESH_Q2_CONVERSION_H

#include "rawmesh/raw_mesh.h"

/* If some element is no quadrangle or hexahedron, each element becomes a cell at each of its corners, and
 * keeps its curvature. Cells are turned the right way out, and those inside the case's bodies are dropped
 * (`setup` may be NULL). Nodes and faces are numbered as the cells meet them. The caller releases the mesh,
 * also on failure, and checks its Jacobians. */
bool convert_to_q2(const RawMesh *raw, const Case *setup, Mesh *mesh, Error *error);

/* Halves every cell in each direction. */
bool refine_uniformly(Mesh *mesh, Error *error);

#endif
