/* Copies and frees meshes that own their arrays, limits the number of cells, and names the sides of a box. */
#include "mesh/owned_mesh.h"

#include "base/memory.h"
#include "base/text.h"

Mesh mesh_copy(const Mesh *mesh)
{
    const long coordinates = (long)mesh->node_count * mesh->dim;
    const long connectivity_size = (long)mesh->cell_count * element_nodes(mesh->dim);
    Mesh copy = *mesh;
    copy.nodes = COPY(double, mesh->nodes, coordinates);
    copy.cells = COPY(int, mesh->cells, connectivity_size);
    copy.faces = COPY(Face, mesh->faces, mesh->face_count);
    copy.sides = text_format("%s", mesh->sides);
    return copy;
}

void mesh_take_sides(Mesh *mesh, const char *sides)
{
    union {
        const char *viewed;
        char *owned;
    } old = {mesh->sides};
    free(old.owned);
    mesh->sides = sides;
}

void mesh_release(Mesh *mesh)
{
    free(mesh->nodes);
    free(mesh->cells);
    free(mesh->faces);
    mesh_take_sides(mesh, NULL);
    *mesh = (Mesh){.axis = NO_AXIS};
}

bool check_cell_count(double count, Error *error)
{
    return count <= CASE_MOST_CELLS ||
           fail_input(error,
                      "the mesh would have %.2g cells or more, and the limit is %d; use a "
                      "larger `size`, fewer `cells` or less `refine`",
                      count, CASE_MOST_CELLS);
}

const char *box_side_name(int dim, int side)
{
    static const char *const names[] = {"left", "right", "front", "back", "bottom", "top"};
    return names[dim == 2 && side >= 2 ? side + 2 : side];
}
