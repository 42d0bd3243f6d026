/* A user's .geo, meshed by Gmsh. */
#ifndef FLOTSAM_GMSH_GEO_SCRIPT_H
#define FLOTSAM_GMSH_GEO_SCRIPT_H

#include "gmsh/model.h"

/* With the case's `size`, and its `refine` on the true geometry. If the script gives quadrangles or hexahedra
 * they are kept as they are. The caller releases the mesh, also on failure. */
bool script_mesh(const Case *setup, const char *path, Mesh *mesh, Error *error);

/* Starts a request with what the functions below need. A NULL path is none. */
bool script_request(const Case *setup, const char *path, Frame *request, Error *error);

/* These are for jobs. */

/* Runs the request's script. Returns the dimension of its model, or 0 on failure. */
int script_open(Gmsh *gmsh, const Frame *request, Error *error);
/* Has the next mesh made with elements so many times the size of our cells. */
void script_coarsen(Gmsh *gmsh, double factor);
/* Splits the mesh into quadrangles or hexahedra if asked, refines it and makes it of second order. */
bool script_finish(Gmsh *gmsh, const Frame *request, int dim, bool split, Error *error);

#endif
