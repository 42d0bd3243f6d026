/* Finds how a mesh's cells meet, and so its boundary. */
#ifndef FLOTSAM_RAWMESH_CONNECTIVITY_H
#define FLOTSAM_RAWMESH_CONNECTIVITY_H

#include "mesh/mesh.h"

/* The mesh has nodes, cells and labels, and gains its faces. node_sides[n] is the side of the face whose
 * middle is node n, or -1. Cells inside a hull of the case (which may be NULL) are dropped, and the nodes are
 * renumbered. Fails if cells overlap. */
bool connectivity_find_boundary(Mesh *mesh, const int *node_sides, const Case *setup, Error *error);

#endif
