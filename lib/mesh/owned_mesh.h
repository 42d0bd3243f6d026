/* Helpers for the code that builds meshes. A mesh under construction is not a view of a frame: it owns its
 * arrays and the text of its sides, and mesh_release frees them. */
#ifndef FLOTSAM_MESH_OWNED_MESH_H
#define FLOTSAM_MESH_OWNED_MESH_H

#include "mesh/mesh.h"

/* A deep copy, which the caller releases. */
Mesh mesh_copy(const Mesh *mesh);
/* Frees the mesh's `sides`, and takes ownership of this text, which may be NULL, instead. */
void mesh_take_sides(Mesh *mesh, const char *sides);
/* Frees the mesh's arrays and text. Accepts a zeroed Mesh. */
void mesh_release(Mesh *mesh);

/* Fails, as bad input, if the number of cells exceeds CASE_MOST_CELLS. */
bool check_cell_count(double count, Error *error);

/* The name, such as "left", of a side of the case's `box`. On side 2a + e, coordinate a is least (e = 0) or
 * greatest (e = 1). The side's numeric label is 2a + e + 1. */
const char *box_side_name(int dim, int side);

#endif
