/* Fills a front with quadrangles. Gmsh meshes the polygon whose edges are the pairs of faces, with
 * quadrangles and a few triangles, and each of those is split at its middle. So no triangle is left. */
#ifndef FLOTSAM_MESHING_QUAD_MESHING_H
#define FLOTSAM_MESHING_QUAD_MESHING_H

#include "gmsh/size_field.h"
#include "meshing/front.h"

/* Gmsh's numbers for its ways to make triangles. */
typedef enum { TRIANGLES_ADAPT = 1, TRIANGLES_DELAUNAY = 5, TRIANGLES_FRONTAL = 6 } TriangleAlgorithm;

/* Adds the cells to the sketch that the front is of. */
bool mesh_with_quads(const Front *front, const SizeField *sizes, TriangleAlgorithm algorithm, RawMesh *raw,
                     Error *error);

#endif
