/* Reads a mesh in Gmsh's .msh format: versions 2 and 4.1, ASCII and binary. A user's .msh file is never given
 * to Gmsh itself, which would run as a script any file that it did not recognise. */
#ifndef FLOTSAM_RAWMESH_MSH_READ_H
#define FLOTSAM_RAWMESH_MSH_READ_H

#include "rawmesh/raw_mesh.h"

/* A path of "-" means standard input. If some elements of the highest dimension are in physical groups, the
 * others of that dimension are left out, as Gmsh leaves them out unless it is told to save all. The caller
 * frees the raw mesh, also on failure, and puts the file's name before the error's message. */
bool msh_read(const char *path, RawMesh *raw, Error *error);

#endif
