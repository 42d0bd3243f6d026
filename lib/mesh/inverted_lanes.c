/* Evaluates the Jacobians of LANES cells at once, at their Gauss points and at their nodes. */
#include "mesh/inverted_lanes.h"

#include "mesh/batch.h"

/* Adds to each cell's count the number of points at which its Jacobian is not positive. The 3^dim points have
 * the reference coordinates -abscissa, 0 and abscissa in each direction. */
INLINE void count_nonpositive_jacobians(int dim, double abscissa, LaneField x[3], Lanes *counts)
{
    LaneField t[3][3];
    for (int i = 0; i < dim; i++)
#pragma GCC unroll 3
        for (int a = 0; a < dim; a++)
            tensor_derivative(dim, abscissa, a, x[i], t[a][i]);
    for (int q = 0; q < element_nodes(dim); q++) {
        Lanes jacobian = t[0][0][q] * t[1][1][q] - t[0][1][q] * t[1][0][q];
        if (dim == 3)
            jacobian = jacobian * t[2][2][q] +
                       (t[0][1][q] * t[1][2][q] - t[0][2][q] * t[1][1][q]) * t[2][0][q] +
                       (t[0][2][q] * t[1][0][q] - t[0][0][q] * t[1][2][q]) * t[2][1][q];
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++)
            (*counts)[lane] += jacobian[lane] > 0 ? 0 : 1;
    }
}

/* Returns the first inverted cell among the LANES that start at `first`, or -1. */
INLINE int find_inverted(int dim, const Mesh *mesh, int first)
{
    Batch batch;
    Lanes centre[3], counts = {0};
    batch_start(dim, mesh, first, &batch, centre);
    count_nonpositive_jacobians(dim, GAUSS_REACH, batch.offset, &counts);
    count_nonpositive_jacobians(dim, 1, batch.offset, &counts);
    for (int lane = 0; lane < batch.count; lane++)
        if (counts[lane] > 0)
            return first + lane;
    return -1;
}

int LANES_OWN(first_inverted_in_chunk)(const Mesh *mesh, int first)
{
    for (int cell = first; cell < batch_chunk_end(mesh, first); cell += LANES) {
        const int found = mesh->dim == 2 ? find_inverted(2, mesh, cell) : find_inverted(3, mesh, cell);
        if (found >= 0)
            return found;
    }
    return mesh->cell_count;
}
