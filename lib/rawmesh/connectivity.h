/* Finds which cells of a new mesh share each face, and from that the mesh's boundary. Also removes the cells
 * that lie inside bodies, and renumbers the nodes. */
#ifndef FLOTSAM_RAWMESH_CONNECTIVITY_H
#define FLOTSAM_RAWMESH_CONNECTIVITY_H

#include "mesh/mesh.h"

/* On entry the mesh owns its nodes, cells and side labels; this adds its boundary faces. node_sides
 * [node_count] gives the side of the face whose centre is each node, or -1. Cells that lie inside the hull of
 * one of the case's bodies are dropped (`setup` may be NULL), and the nodes are renumbered in the order in
 * which the cells use them. Fails if cells overlap. */
bool connectivity_find_boundary(Mesh *mesh, const int *node_sides, const Case *setup, Error *error);

#endif
