/* Writing a mesh in Gmsh's format: version 4.1, ASCII, second order, at full precision. */
#ifndef FLOTSAM_RAWMESH_MSH_WRITE_H
#define FLOTSAM_RAWMESH_MSH_WRITE_H

#include "mesh/mesh.h"

#include <stdio.h>

/* Node n has the tag n + 1 and cell c the tag c + 1, so that $NodeData, $ElementData and $ElementNodeData may
 * follow. Sides become physical groups. The caller checks the file for errors. */
void msh_write(FILE *file, const Mesh *mesh);

/* The node of our element (dim 1 to 3) that Gmsh lists in place `index`. */
int msh_node_order(int dim, int index);

#endif
