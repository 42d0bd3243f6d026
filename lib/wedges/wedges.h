/* The paper's mesh round one star-shaped body. A square "frame" (no kin of a Frame), centred on the body, is
 * cut out of a grid, and filled with a quadratic wedge from each of its sides to the hull: four wedges, or
 * six in 3D. As the body turns, the wedges are mapped anew and nodes slide over the hull. As it shifts, the
 * frame goes with it, and the grid outside is squashed and stretched. `mesh = fitted` is the same, with
 * better placed nodes. */
#ifndef FLOTSAM_WEDGES_WEDGES_H
#define FLOTSAM_WEDGES_WEDGES_H

#include "mesh/mesh.h"

static inline bool wedges_wanted(const Case *setup)
{
    return setup->method.mesh != MESH_REBUILD && setup->body_count > 0;
}

/* Puts the case's mesh in the Frame, as mesh_store does. */
bool wedges_make(const Case *setup, Frame *frame, Error *error);

typedef struct Wedges Wedges;

/* For a mesh that wedges_make gave for the case, however it has been renumbered. NULL on failure. */
Wedges *wedges_new(const Case *setup, const Mesh *mesh, Error *error);
void wedges_free(Wedges *wedges);

/* Fills that mesh's nodes [node_count][dim] for the body's pose. Fails if the frame would meet a side. */
bool wedges_place(const Wedges *wedges, const Case *setup, const double *pose, double *nodes, Error *error);

#endif
