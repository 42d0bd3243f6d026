/* What all that make a mesh share. Such a mesh is no view: it owns its arrays and its text. */
#ifndef FLOTSAM_MESH_OWNED_MESH_H
#define FLOTSAM_MESH_OWNED_MESH_H

#include "mesh/mesh.h"

Mesh mesh_copy(const Mesh *mesh);
/* Frees the mesh's `sides`, and takes this text, which may be NULL, in their place. */
void mesh_take_sides(Mesh *mesh, const char *sides);
/* Accepts a zeroed Mesh. */
void mesh_release(Mesh *mesh);

/* Refuses a count of cells beyond CASE_MOST_CELLS. */
bool check_cell_count(double count, Error *error);

/* A box's side 2a + e is where coordinate a is least (e = 0) or most. Its number as a label is one more. */
const char *box_side_name(int dim, int side);

#endif
