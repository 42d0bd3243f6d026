/* Writes a mesh in Gmsh's .msh format: version 4.1, ASCII, with second-order elements, at full precision. */
#ifndef FLOTSAM_RAWMESH_MSH_WRITE_H
#define FLOTSAM_RAWMESH_MSH_WRITE_H

#include "mesh/mesh.h"

#include <stdio.h>

/* Node n has the tag n + 1 and cell c the tag c + 1, so that the caller may append $NodeData, $ElementData or
 * $ElementNodeData. Sides become physical groups. The caller checks the file for write errors. */
void msh_write(FILE *file, const Mesh *mesh);

#endif
