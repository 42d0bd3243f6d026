/* Finds where parts of a user's mesh meet without sharing their nodes. The solver would take such a place for
 * a wall. */
#ifndef FLOTSAM_RAWMESH_GLUING_H
#define FLOTSAM_RAWMESH_GLUING_H

#include "mesh/mesh.h"

/* Joins separate pieces along the unlabelled faces whose nodes coincide. Then fails, as bad input, if any
 * cells overlap, or if unlabelled faces still touch. Faces that touch are a thin wall if either has a label.
 * The mesh must own its arrays, which may be replaced, and no cell may be inverted. */
bool glue_pieces(Mesh *mesh, Error *error);

/* Sets thin [side_count] for each side of which some face has fluid on both sides. */
void find_thin_walls(const Mesh *mesh, bool *thin);

#endif
