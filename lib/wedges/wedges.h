/* The block-structured mesh of Childs and Reddy's paper (papers/paper.md), round one star-shaped body. A
 * square box, centred on the body, is cut out of a Cartesian grid, and filled with a quadratic wedge from
 * each of its sides to the hull: four wedges, or six in 3D. As the body rotates, the wedges are mapped anew
 * and their nodes slide over the hull. As it translates, the box moves with it, and the grid outside is
 * compressed or stretched. The connectivity never changes. `mesh = fitted` is the same mesh with better
 * placed nodes. */
#ifndef FLOTSAM_WEDGES_WEDGES_H
#define FLOTSAM_WEDGES_WEDGES_H

#include "mesh/mesh.h"

static inline bool wedges_wanted(const Case *setup)
{
    return setup->method.mesh != MESH_REBUILD && setup->body_count > 0;
}

/* Puts the case's mesh in the frame, as mesh_store does. */
bool wedges_make(const Case *setup, Frame *frame, Error *error);

/* The logical position of each node of a wedge mesh, from which the mesh can be moved. */
typedef struct Wedges Wedges;

/* `mesh` must be the one that wedges_make gave for the case, in any numbering. Returns NULL on failure. */
Wedges *wedges_new(const Case *setup, const Mesh *mesh, Error *error);
void wedges_free(Wedges *wedges);

/* Fills that mesh's `nodes` [node_count][dim] for the body's pose. Fails if the box would meet a side. */
bool wedges_place(const Wedges *wedges, const Case *setup, const double *pose, double *nodes, Error *error);

#endif
