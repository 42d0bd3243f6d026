/* The structured mesh of a case's `box`. */
#ifndef FLOTSAM_MESHING_BOX_H
#define FLOTSAM_MESHING_BOX_H

#include "meshing/sketch.h"

/* The cells along an axis before any `refine`, from `cells` or `size`. It may be huge. */
double box_count(const MeshSection *section, int axis);
/* Gives the sketch a box's labels, so that side 2a + e is where coordinate a is least (e = 0) or most. */
void box_label(Sketch *sketch, int dim);
/* The box, moved by its `map`, with `refine` halvings. The caller releases the mesh, also on failure. */
bool box_mesh(const MeshSection *section, int refine, Mesh *mesh, Error *error);

#endif
