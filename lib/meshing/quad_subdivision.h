/* Splits each of Gmsh's quadrangles and triangles at its middle, into a quadrangle at each corner. */
#ifndef FLOTSAM_MESHING_QUAD_SUBDIVISION_H
#define FLOTSAM_MESHING_QUAD_SUBDIVISION_H

#include "meshing/front.h"

/* Adds the cells to the sketch that the front is of. The first pieces of `coarse` are the points at which the
 * front's pairs of faces start, in order. Fails unless its elements have each such pair as an edge, once. */
bool subdivide_into_quads(const Front *front, const RawMesh *coarse, RawMesh *raw, Error *error);

#endif
