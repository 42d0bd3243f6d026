/* From a case to its mesh. Bodies are cut out of a container: a box, a script or a file.
 *
 * In a plane, region.c takes the container's `border`, `cut`s each body from it, shortens faces in `narrow`
 * gaps and `divide`s the rest. From that `front` it lays rings on the hulls, and has Gmsh `pave` what is
 * left. In 3D, solid.c gives each body a `husk` for which there is `room`, and has Gmsh fill the rest with
 * `tetrahedra`, up to each husk's `skin`. Each of those words is a file here. */
#ifndef FLOTSAM_MESHING_MESHING_H
#define FLOTSAM_MESHING_MESHING_H

#include "mesh/mesh.h"

/* Both put the mesh's four arrays in the frame, as mesh_store does. A body's hull is the side of its name.
 * A surface is left where it was drawn: remap_start lifts it to its `height`. */

/* What the case's [mesh] and bodies describe. */
bool meshing_make(const Case *setup, Frame *frame, Error *error);
/* A finished mesh for the case, from a .msh file, or from standard input if the path is "-". What meshgen
 * wrote comes back exactly as meshing_make gave it. */
bool meshing_read(const Case *setup, const char *path, Frame *frame, Error *error);

#endif
