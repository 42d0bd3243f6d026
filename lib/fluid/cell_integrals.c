/* Divides the cells among threads in chunks, for the kernels of cell_integrals_lanes.c. Sums over cells are
 * then made in a fixed order, so that the result does not depend on the number of threads. */
#include "fluid/cell_integrals.h"

#include "base/memory.h"
#include "base/resources.h"
#include "base/vector.h"
#include "fluid/cell_integrals_lanes.h"

void cells_assemble(const Mesh *mesh, const MomentumTerms *terms, const CellMatrices *matrices)
{
    const long n = element_nodes(mesh->dim), dim = mesh->dim;
    CellMatrices by_cell = *matrices;
    by_cell.force = RESIZE(double, NULL, mesh->cell_count *dim *n);
#pragma omp parallel for schedule(guided) if (mesh->cell_count * n * n > 81L * THREADED_CELLS)
    for (long first = 0; first < mesh->cell_count; first += LANES_CHUNK)
        LANES_PICK(cells_assemble_chunk)(mesh, terms, first, &by_cell);
    vector_zero(mesh->node_count * dim, matrices->force);
    for (long cell = 0; cell < mesh->cell_count; cell++)
        for (long i = 0; i < dim; i++)
            for (long a = 0; a < n; a++)
                matrices->force[mesh->cells[cell * n + a] * dim + i] +=
                    by_cell.force[(cell * dim + i) * n + a];
    free(by_cell.force);
}

FlowIntegrals cells_integrate_flow(const Mesh *mesh, const double *velocity, const double *force)
{
    const long count = (mesh->cell_count + LANES_CHUNK - 1) / LANES_CHUNK;
    FlowIntegrals *chunk_sums = NEW(FlowIntegrals, count), total = {0};
#pragma omp parallel for if (mesh->cell_count > THREADED_CELLS)
    for (long k = 0; k < count; k++)
        chunk_sums[k] = LANES_PICK(cells_flow_chunk)(mesh, velocity, force, k * LANES_CHUNK);
    for (long k = 0; k < count; k++) {
        total.square += chunk_sums[k].square;
        total.strain += chunk_sums[k].strain;
        total.power += chunk_sums[k].power;
    }
    free(chunk_sums);
    return total;
}
