/* The structured mesh of a case's `box`. */
#ifndef FLOTSAM_MESHING_BOX_H
#define FLOTSAM_MESHING_BOX_H

#include "mesh/mesh.h"

/* The cells along an axis before any `refine`, from `cells` or `size`. It may be huge. */
double box_cell_count(const MeshSection *section, int axis);
/* Gives a box's sides, in the order of box_side_name, to a mesh that has none. */
void box_label(Mesh *labels, int dim);
/* The box, moved by its `map`, with `refine` halvings. The caller releases the mesh, also on failure. */
bool box_mesh(const MeshSection *section, int refine, Mesh *mesh, Error *error);

#endif
