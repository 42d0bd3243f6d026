#include "fluid/cell_integrals.h"

#include "base/memory.h"
#include "base/resources.h"
#include "base/vector.h"
#include "fluid/cell_integrals_lanes.h"

void cells_assemble(const Mesh *mesh, const Flow *flow, const Blocks *blocks)
{
    const long n = element_nodes(mesh->dim), dim = mesh->dim;
    Blocks apart = *blocks;
    apart.force = RESIZE(double, NULL, mesh->cell_count *dim *n);
#pragma omp parallel for schedule(guided) if (mesh->cell_count * n * n > 81L * THREADED_CELLS)
    for (long first = 0; first < mesh->cell_count; first += LANES_CHUNK)
        LANES_PICK(cells_assemble_run)(mesh, flow, first, &apart);
    vector_zero(mesh->node_count * dim, blocks->force);
    for (long cell = 0; cell < mesh->cell_count; cell++)
        for (long i = 0; i < dim; i++)
            for (long a = 0; a < n; a++)
                blocks->force[mesh->cells[cell * n + a] * dim + i] += apart.force[(cell * dim + i) * n + a];
    free(apart.force);
}

double cells_integrate_square(const Mesh *mesh, const double *velocity)
{
    const long count = (mesh->cell_count + LANES_CHUNK - 1) / LANES_CHUNK;
    double *parts = NEW(double, count), total = 0;
#pragma omp parallel for if (mesh->cell_count > THREADED_CELLS)
    for (long k = 0; k < count; k++)
        parts[k] = LANES_PICK(cells_square_run)(mesh, velocity, k * LANES_CHUNK);
    for (long k = 0; k < count; k++)
        total += parts[k];
    free(parts);
    return total;
}
