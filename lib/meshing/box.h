/* The structured mesh of a case's `box`, with its optional `map`. */
#ifndef FLOTSAM_MESHING_BOX_H
#define FLOTSAM_MESHING_BOX_H

#include "mesh/mesh.h"

/* The number of cells along a coordinate before any `refine`, from `cells` or `size`. It may be too large for
 * an int. */
double box_cell_count(const MeshSection *section, int axis);
/* Gives a box's sides, in the order of box_side_name, to a mesh that has none. */
void box_label(Mesh *labels, int dim);
/* Meshes the box, with each cell halved `refine` times, and moves the nodes by its `map`. The caller releases
 * the mesh, also on failure. */
bool box_mesh(const MeshSection *section, int refine, Mesh *mesh, Error *error);

#endif
