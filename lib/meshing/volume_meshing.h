/* Unstructured hexahedral meshing of a 3D box or .geo script, with the case's bodies subtracted. */
#ifndef FLOTSAM_MESHING_VOLUME_MESHING_H
#define FLOTSAM_MESHING_VOLUME_MESHING_H

#include "mesh/mesh.h"

/* `container` is any mesh of the region without the bodies. `path` is its script, or NULL for the case's box.
 * The caller releases the mesh, also on failure. */
bool volume_mesh_subtract_bodies(const Case *setup, const char *path, const Mesh *container, Mesh *mesh,
                                 Error *error);

#endif
