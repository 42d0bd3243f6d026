#include "sketch/sketch.h"

#include "base/list.h"
#include "base/vector.h"
#include "sketch/msh.h"
#include "sketch/sides.h"

int sketch_spot(Sketch *sketch, int dim, const double *x)
{
    Spot spot;
    vector_pad(dim, x, spot.x);
    APPEND(sketch->spots, sketch->spot_count, spot);
    return sketch->spot_count - 1;
}

void sketch_piece(Sketch *sketch, const Form *form, const int *spots, int count, int side)
{
    APPEND(sketch->pieces, sketch->piece_count, (Piece){form, count, side, sketch->link_count});
    for (int i = 0; i < count; i++)
        APPEND(sketch->links, sketch->link_count, spots[i]);
}

void sketch_tensor(Sketch *sketch, int dim, const int *spots, int side)
{
    int ordered[MOST_CELL_NODES];
    for (int i = 0; i < element_nodes(dim); i++)
        ordered[i] = spots[msh_node_order(dim, i)];
    sketch_piece(sketch, form_tensor(dim), ordered, element_nodes(dim), side);
}

void sketch_map(const Sketch *sketch, const Piece *piece, FormMap *map)
{
    map->form = piece->form;
    map->node_count = piece->node_count;
    for (int n = 0; n < piece->node_count; n++)
        vector_copy(3, sketch->spots[sketch->links[piece->first + n]].x, map->nodes[n]);
    form_map_prepare(map);
}

void sketch_add_nodes(Sketch *sketch, const Mesh *mesh)
{
    for (int n = 0; n < mesh->node_count; n++)
        sketch_spot(sketch, mesh->dim, mesh_node(mesh, n));
}

void sketch_add_cells(Sketch *sketch, const Mesh *mesh)
{
    sides_copy(&sketch->labels, mesh);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        sketch_tensor(sketch, mesh->dim, mesh_cell(mesh, cell), -1);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        int spots[MOST_FACE_NODES] = {0};
        for (int i = 0; i < element_nodes(mesh->dim - 1); i++)
            spots[i] = mesh_face_node(mesh, face, i);
        sketch_tensor(sketch, mesh->dim - 1, spots, face->side);
    }
}

void sketch_free(Sketch *sketch)
{
    free(sketch->spots);
    free(sketch->pieces);
    free(sketch->links);
    mesh_release(&sketch->labels);
    *sketch = (Sketch){0};
}

int sketch_dim(const Sketch *sketch)
{
    int dim = 0;
    for (int p = 0; p < sketch->piece_count; p++)
        dim = sketch->pieces[p].form->dim > dim ? sketch->pieces[p].form->dim : dim;
    return dim;
}

bool sketch_is_tensor(const Sketch *sketch)
{
    const int dim = sketch_dim(sketch);
    for (int p = 0; p < sketch->piece_count; p++)
        if (sketch->pieces[p].form->dim == dim && sketch->pieces[p].form != form_tensor(dim))
            return false;
    return true;
}

void sketch_drop_ungrouped(Sketch *sketch)
{
    const int dim = sketch_dim(sketch);
    bool grouped = false;
    for (int p = 0; p < sketch->piece_count; p++)
        grouped |= sketch->pieces[p].form->dim == dim && sketch->pieces[p].side >= 0;
    int kept = 0;
    for (int p = 0; p < sketch->piece_count; p++)
        if (!grouped || sketch->pieces[p].form->dim < dim || sketch->pieces[p].side >= 0)
            sketch->pieces[kept++] = sketch->pieces[p];
    sketch->piece_count = kept;
}

void sketch_drop_strays(Sketch *sketch)
{
    int *numbers = NEW(int, sketch->spot_count), count = 0;
    for (long i = 0; i < sketch->link_count; i++)
        numbers[sketch->links[i]] = 1;
    for (int n = 0; n < sketch->spot_count; n++)
        if (numbers[n]) {
            sketch->spots[count] = sketch->spots[n];
            numbers[n] = count++;
        }
    for (long i = 0; i < sketch->link_count; i++)
        sketch->links[i] = numbers[sketch->links[i]];
    sketch->spot_count = count;
    free(numbers);
}
