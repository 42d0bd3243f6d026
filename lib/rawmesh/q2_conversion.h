/* Converts a raw mesh, of any of Gmsh's element types, to a mesh of Q2 cells: biquadratic quadrilaterals or
 * triquadratic hexahedra. Also refines such a mesh uniformly. */
#ifndef FLOTSAM_RAWMESH_Q2_CONVERSION_H
#define FLOTSAM_RAWMESH_Q2_CONVERSION_H

#include "rawmesh/raw_mesh.h"

/* Quadrangles or hexahedra each become one cell. If there is any element of another type, every element is
 * instead split into one cell for each of its corners, which keeps the mesh conforming. New nodes are placed
 * by the element's own map, so curved boundaries are kept.
 *
 * Cells are oriented to have positive Jacobians, and those inside the case's bodies are dropped (`setup` may
 * be NULL). Nodes and faces are numbered in the order in which the cells use them. The caller releases the
 * mesh, also on failure, and checks that no cell is inverted. */
bool convert_to_q2(const RawMesh *raw, const Case *setup, Mesh *mesh, Error *error);

/* Halves every cell in each direction. The mesh must own its arrays, which are replaced. */
bool refine_uniformly(Mesh *mesh, Error *error);

#endif
