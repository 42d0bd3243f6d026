/* Makes the fluid's mesh from one that a user drew, in a .msh file or a .geo script. The physical groups of
 * its cells are its regions, and the case's `regions` chooses among them. */
#ifndef FLOTSAM_RAWMESH_USER_MESH_H
#define FLOTSAM_RAWMESH_USER_MESH_H

#include "rawmesh/raw_mesh.h"

/* Whether any label of the side, which may be negative, is in `regions`, a list with commas between its
 * names. */
bool regions_include(const char *regions, const Mesh *labels, int side);

/* Drops from `raw` the regions that the case does not choose, converts the rest to Q2 cells, smooths them if
 * the raw mesh asks for that, checks them, and glues the pieces. Notes on standard error say what the case
 * left to be assumed: which of several regions are fluid, and that a group inside the fluid is a wall.
 * `setup` may be NULL, and there are then no notes. The caller releases the mesh, also on failure. */
bool user_mesh_convert(RawMesh *raw, const Case *setup, Mesh *mesh, Error *error);

#endif
