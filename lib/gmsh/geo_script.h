/* Has Gmsh run a user's .geo script, and makes a mesh of quadrilaterals or hexahedra from its model. The
 * steps of that job are also used by meshing/tetrahedra.c, with a script or without one. */
#ifndef FLOTSAM_GMSH_GEO_SCRIPT_H
#define FLOTSAM_GMSH_GEO_SCRIPT_H

#include "gmsh/model.h"

/* Meshes the script with the case's `size`, and applies its `refine` on the true geometry. If the script
 * gives only quadrangles or hexahedra, they are kept as they are. The caller releases the mesh, also on
 * failure. */
bool script_mesh(const Case *setup, const char *path, Mesh *mesh, Error *error);

/* Puts in a job's request what script_open and script_finish need. `path` is NULL if there is no script. */
bool script_request(const Case *setup, const char *path, Frame *request, Error *error);

/* The remaining functions are called by jobs, inside Gmsh's process. */

/* Runs the request's script. Returns the dimension of its model, or 0 on failure. */
int script_open(Gmsh *gmsh, const Frame *request, Error *error);
/* Removes the volumes that are not in the list `regions` or, if that is NULL, in any physical group, unless
 * that would leave none. Synchronising the model brings them back. */
void script_drop_spare_volumes(Gmsh *gmsh, const char *regions);
/* Multiplies the size of the next mesh's elements by `factor`, to allow for their later subdivision, and
 * turns off any subdivision that the script asked for. */
void script_coarsen(Gmsh *gmsh, double factor);
/* Subdivides the elements into quadrangles or hexahedra if `split` is set, applies the case's `refine`, and
 * raises the mesh to second order. */
bool script_finish(Gmsh *gmsh, const Frame *request, int dim, bool split, Error *error);

#endif
