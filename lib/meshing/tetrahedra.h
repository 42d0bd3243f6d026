/* Has Gmsh fill a 3D container with tetrahedra, round the bodies, and split each into four hexahedra. */
#ifndef FLOTSAM_MESHING_TETRAHEDRA_H
#define FLOTSAM_MESHING_TETRAHEDRA_H

#include "meshing/boundary_layer.h"

/* The faces on the outer surface of body b's boundary layer mesh have the side LAYER_OUTER_SIDE - b. */
enum { LAYER_OUTER_SIDE = -2 };

/* Fills the script's volume, or the case's box if `path` is NULL, less the floating bodies. The cells conform
 * to the outer surface of each boundary layer mesh, and also fill its inside, from which the conversion to Q2
 * later drops them. The side of any other face is just the index of its surface in Gmsh's model, and there
 * are no labels. `size_factor` multiplies the sizes. The caller frees the raw mesh, also on failure. */
bool tetrahedra_fill(const Case *setup, const char *path, const BoundaryLayer *boundary_layers, double far,
                     double size_factor, RawMesh *raw, Error *error);

#endif
