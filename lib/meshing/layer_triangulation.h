/* The triangles on a husk's outside, to which Gmsh's tetrahedra must conform. */
#ifndef FLOTSAM_MESHING_LAYER_TRIANGULATION_H
#define FLOTSAM_MESHING_LAYER_TRIANGULATION_H

#include "meshing/boundary_layer.h"

/* In the world's axes; `shrink` scales the triangles. The caller frees the sketch, also on failure. */
bool layer_triangulate(const BoundaryLayer *boundary_layer, double size_factor, RawMesh *triangulation,
                       Error *error);

#endif
