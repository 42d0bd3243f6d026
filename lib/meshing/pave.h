/* Fills a front with quadrangles. Gmsh meshes the polygon whose edges are the pairs of faces, with
 * quadrangles and a few triangles, and each of those is split at its middle. So no triangle is left. */
#ifndef FLOTSAM_MESHING_PAVE_H
#define FLOTSAM_MESHING_PAVE_H

#include "gmsh/sizes.h"
#include "meshing/front.h"

/* Gmsh's numbers for its ways to make triangles. */
typedef enum { PAVE_ADAPT = 1, PAVE_DELAUNAY = 5, PAVE_FRONTAL = 6 } Paving;

/* Adds the cells to the sketch that the front is of. */
bool pave(const Front *front, const Sizes *sizes, Paving paving, Sketch *sketch, Error *error);

#endif
