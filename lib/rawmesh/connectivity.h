/* Finds which cells of a new mesh share each face, and from that the mesh's boundary. Also removes the cells
 * that lie inside bodies, and renumbers the nodes. */
#ifndef FLOTSAM_RAWMESH_CONNECTIVITY_H
#define FLOTSAM_RAWMESH_CONNECTIVITY_H

#include "mesh/mesh.h"

/* On entry the mesh owns its nodes, cells and side labels; this adds its boundary faces. node_sides
 * [node_count] gives the side of the face whose centre is each node, or -1, and entities [cell_count] gives
 * each cell's RawElement.entity.
 *
 * A labelled face between two cells is a thin wall if it is embedded in one entity, or if the case names it.
 * Its nodes are duplicated, except along the wall's free edge, so that it becomes two faces of the boundary.
 * Cells that lie inside the hull of one of the case's bodies are dropped (`setup` may be NULL), and the nodes
 * are renumbered in the order in which the cells use them. Fails if cells overlap. */
bool connectivity_find_boundary(Mesh *mesh, const int *node_sides, const int *entities, const Case *setup,
                                Error *error);

/* Fails, as bad input, because two of the model's surfaces (in 3D, volumes) both cover the point x. */
bool fail_surfaces_overlap(int dim, const double *x, Error *error);

#endif
