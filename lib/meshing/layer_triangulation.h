/* Triangulates the outer surface of a body's boundary layer mesh in 3D. Gmsh's tetrahedra must conform to
 * these triangles. */
#ifndef FLOTSAM_MESHING_LAYER_TRIANGULATION_H
#define FLOTSAM_MESHING_LAYER_TRIANGULATION_H

#include "meshing/boundary_layer.h"

/* The triangles are in world axes, and `size_factor` multiplies their size. The caller frees the raw mesh,
 * also on failure. */
bool layer_triangulate(const BoundaryLayer *boundary_layer, double size_factor, RawMesh *triangulation,
                       Error *error);

#endif
