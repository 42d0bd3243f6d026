/* Cutting a body out meshes its container anew, from the lengths of the boundary's faces. Thin layers of
 * cells along a wall, such as a BoundaryLayer field of Gmsh's makes, are not kept, and the user must be told.
 */
#ifndef FLOTSAM_MESHING_LOST_LAYERS_H
#define FLOTSAM_MESHING_LOST_LAYERS_H

#include "case/case.h"
#include "mesh/mesh.h"

/* Warns if `mesh` lacks thin layers that `container` has. A process warns once, though rebuilds cut again. */
void lost_layers_warn(const Case *setup, const Mesh *container, const Mesh *mesh);

#endif
