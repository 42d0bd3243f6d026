/* Cuts the case's bodies out of a 3D box or script. Gmsh fills it with tetrahedra, and splits each in four.
 */
#ifndef FLOTSAM_MESHING_VOLUME_MESHING_H
#define FLOTSAM_MESHING_VOLUME_MESHING_H

#include "mesh/mesh.h"

/* `whole` is any mesh of the container alone, and `path` its script, or NULL for the box. The caller releases
 * the mesh, also on failure. */
bool volume_mesh_subtract_bodies(const Case *setup, const char *path, const Mesh *container, Mesh *mesh,
                                 Error *error);

#endif
