/* Curves thin layers of 2D cells to follow a curved boundary. In raising a mesh to second order, Gmsh curves
 * only the edges that lie on the geometry, which inverts any cell that is thinner than its edge's bulge. */
#ifndef FLOTSAM_GMSH_LAYER_CURVING_H
#define FLOTSAM_GMSH_LAYER_CURVING_H

#include "rawmesh/raw_mesh.h"

/* `raw` is Gmsh's curved mesh, and `straight` is the same mesh with every edge left straight. Each node of
 * `raw` that is on none of the model's curves is given the displacement of the nearest node that is on one,
 * decaying with distance. Nothing is done unless the two meshes have the same elements. `straight` is
 * renumbered. */
void curve_layers(RawMesh *straight, RawMesh *raw);

#endif
