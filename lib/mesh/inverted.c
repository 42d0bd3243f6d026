/* The search for an inverted cell, which every pass makes. */
#include "mesh/geometry.h"

#include "base/machine.h"
#include "mesh/batch.h"

/* Adds one to the faults of each cell for each place of that lattice where its Jacobian is not positive. */
INLINE void count_faults(int dim, double reach, Field x[3], Lanes *faults)
{
    Field t[3][3];
    for (int i = 0; i < dim; i++)
#pragma GCC unroll 3
        for (int a = 0; a < dim; a++)
            tensor_slope(dim, reach, a, x[i], t[a][i]);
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

WIDE static int inverted_from(const Mesh *mesh, int first)
{
    return mesh->dim == 2 ? find_inverted(2, mesh, first) : find_inverted(3, mesh, first);
}

static int first_inverted(const Mesh *mesh)
{
    int least = mesh->cell_count;
#pragma omp parallel for reduction(min : least) if (mesh->cell_count > THREADED_CELLS)
    for (int first = 0; first < mesh->cell_count; first += LANES) {
        const int cell = inverted_from(mesh, first);
        least = cell >= 0 && cell < least ? cell : least;
    }
    return least < mesh->cell_count ? least : -1;
}

bool mesh_check_cells(const Mesh *mesh, Error *error)
{
    const int cell = first_inverted(mesh);
    return cell < 0 || fail_compute(error, "cell %d, at %s, is inverted", cell,
                                    place_name(mesh->dim, mesh_cell_centre(mesh, cell)).text);
}
