/* Gmsh's part in cutting bodies from a 3D container. */
#ifndef FLOTSAM_MESHING_TETRAHEDRA_H
#define FLOTSAM_MESHING_TETRAHEDRA_H

#include "meshing/boundary_layer.h"

/* Less a body's index, the side of the faces on its husk. */
enum { LAYER_OUTER_SIDE = -2 };

/* Hexahedra that fill the script's volume (with a NULL path, the box's), less the floating bodies, and that
 * conform to each husk's outside. A face's side is only the number of the surface that it is on, and there
 * are no labels. `shrink` scales the sizes. The caller frees the sketch, also on failure. */
bool tetrahedra_fill(const Case *setup, const char *path, const BoundaryLayer *boundary_layers, double far,
                     double size_factor, RawMesh *raw, Error *error);

#endif
