/* Joins, by union-find, the cells whose faces have the same centre node. */
#include "mesh/pieces.h"

#include "base/union_find.h"

int *mesh_pieces(const Mesh *mesh, const int *master)
{
    int *pieces = union_find_new(mesh->cell_count);
    int *neighbours = NEW(int, mesh->node_count); /* one more than the last cell seen on each face, or 0 */
    for (int cell = 0; cell < mesh->cell_count; cell++)
        for (int face = 0; face < 2 * mesh->dim; face++) {
            const int node = mesh_face_node(mesh, &(Face){cell, face, 0}, element_nodes(mesh->dim - 1) / 2);
            int *neighbour = &neighbours[master ? master[node] : node];
            if (*neighbour)
                union_find_join(pieces, *neighbour - 1, cell);
            *neighbour = cell + 1;
        }
    for (int cell = 0; cell < mesh->cell_count; cell++)
        pieces[cell] = union_find_root(pieces, cell);
    free(neighbours);
    return pieces;
}
