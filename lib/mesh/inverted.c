/* The search for an inverted cell, which every pass makes. */
#include "mesh/geometry.h"

#include "base/resources.h"
#include "mesh/inverted_lanes.h"

bool mesh_check_cells(const Mesh *mesh, Error *error)
{
    int least = mesh->cell_count;
#pragma omp parallel for reduction(min : least) if (mesh->cell_count > THREADED_CELLS)
    for (int first = 0; first < mesh->cell_count; first += LANES_CHUNK) {
        const int cell = LANES_PICK(first_inverted_in_chunk)(mesh, first);
        least = cell < least ? cell : least;
    }
    return least == mesh->cell_count ||
           fail_as(error, FAILURE_INVERTED_CELL, "cell %d, at %s, is inverted", least,
                   place_name(mesh->dim, mesh_cell_centre(mesh, least)).text);
}
