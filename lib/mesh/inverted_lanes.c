#include "mesh/inverted_lanes.h"

#include "mesh/batch.h"

/* Adds one to the faults of each cell for each place of that lattice where its Jacobian is not positive. */
INLINE void count_faults(int dim, double reach, LaneField x[3], Lanes *faults)
{
    LaneField t[3][3];
    for (int i = 0; i < dim; i++)
#pragma GCC unroll 3
        for (int a = 0; a < dim; a++)
            tensor_derivative(dim, reach, a, x[i], t[a][i]);
    for (int q = 0; q < element_nodes(dim); q++) {
        Lanes jacobian = t[0][0][q] * t[1][1][q] - t[0][1][q] * t[1][0][q];
        if (dim == 3)
            jacobian = jacobian * t[2][2][q] +
                       (t[0][1][q] * t[1][2][q] - t[0][2][q] * t[1][1][q]) * t[2][0][q] +
                       (t[0][2][q] * t[1][0][q] - t[0][0][q] * t[1][2][q]) * t[2][1][q];
#pragma omp simd
        for (int lane = 0; lane < LANES; lane++)
            (*faults)[lane] += jacobian[lane] > 0 ? 0 : 1;
    }
}

/* The first inverted cell of LANES, or -1. */
INLINE int find_inverted(int dim, const Mesh *mesh, int first)
{
    Batch batch;
    Lanes centre[3], faults = {0};
    batch_start(dim, mesh, first, &batch, centre);
    count_faults(dim, GAUSS_REACH, batch.offset, &faults);
    count_faults(dim, 1, batch.offset, &faults);
    for (int lane = 0; lane < batch.count; lane++)
        if (faults[lane] > 0)
            return first + lane;
    return -1;
}

int LANES_OWN(inverted_in_run)(const Mesh *mesh, int first)
{
    for (int cell = first; cell < batch_run_end(mesh, first); cell += LANES) {
        const int found = mesh->dim == 2 ? find_inverted(2, mesh, cell) : find_inverted(3, mesh, cell);
        if (found >= 0)
            return found;
    }
    return mesh->cell_count;
}
