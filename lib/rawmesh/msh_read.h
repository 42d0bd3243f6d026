/* Reading Gmsh's format: versions 2 and 4.1, ASCII and binary. Gmsh itself never sees a user's .msh, since it
 * would run a file that it did not recognise as a script. */
#ifndef FLOTSAM_RAWMESH_MSH_READ_H
#define FLOTSAM_RAWMESH_MSH_READ_H

#include "rawmesh/raw_mesh.h"

/* A path of "-" is standard input. If some of the highest elements are in physical groups, the others are
 * left out, as Gmsh leaves them out unless told to save all. The caller frees the sketch, also on failure,
 * and puts the file's name before the message. */
bool msh_read(const char *path, RawMesh *raw, Error *error);

#endif
