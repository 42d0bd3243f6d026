/* The 2^dim corners of a cell, and the tangents of its edges there. Bit a of a corner's number is 0 where
 * reference coordinate a is -1, and 1 where it is 1. */
#ifndef FLOTSAM_MESH_CORNER_H
#define FLOTSAM_MESH_CORNER_H

#include "mesh/mesh.h"

/* The corner's number among the nodes of the reference element. */
static inline int corner_node(int corner)
{
    return 2 * (corner & 1) + 6 * (corner >> 1 & 1) + 18 * (corner >> 2);
}

/* tangents[a] = 2 d x / d xi[a] at the corner, which is about as long as the edge. A 2D cell is given the
 * unit z as its third tangent. `nodes` [node_count][dim] may be the mesh's own positions, or any others. */
static inline void corner_tangents(const Mesh *mesh, const double *nodes, int cell, int corner,
                                   double tangents[3][3])
{
    const long dim = mesh->dim;
    const int *at = mesh_cell(mesh, cell) + corner_node(corner);
    for (int a = 0; a < 3; a++)
        for (int i = 0; i < 3; i++)
            tangents[a][i] = a >= dim && i == a;
    for (int a = 0; a < dim; a++) {
        const long sign = corner >> a & 1 ? -1 : 1, stride = sign * element_nodes(a);
        for (long i = 0; i < dim; i++)
            tangents[a][i] = (double)sign * (4 * nodes[at[stride] * dim + i] - 3 * nodes[at[0] * dim + i] -
                                             nodes[at[2 * stride] * dim + i]);
    }
}

#endif
