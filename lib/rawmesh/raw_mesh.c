/* Builds and filters the lists of a raw mesh. */
#include "rawmesh/raw_mesh.h"

#include "base/list.h"
#include "base/vector.h"
#include "rawmesh/physical_groups.h"

int raw_mesh_add_node(RawMesh *raw, int dim, const double *x)
{
    RawNode node;
    vector_pad(dim, x, node.x);
    APPEND(raw->nodes, raw->node_count, node);
    return raw->node_count - 1;
}

void raw_mesh_add_element(RawMesh *raw, const ElementType *type, const int *nodes, int count, int side)
{
    APPEND(raw->elements, raw->element_count, (RawElement){type, count, side, raw->connectivity_size, 0});
    for (int i = 0; i < count; i++)
        APPEND(raw->connectivity, raw->connectivity_size, nodes[i]);
}

void raw_mesh_add_tensor_element(RawMesh *raw, int dim, const int *nodes, int side)
{
    int ordered[MOST_CELL_NODES];
    for (int i = 0; i < element_nodes(dim); i++)
        ordered[i] = nodes[element_node_from_gmsh(dim, i)];
    raw_mesh_add_element(raw, element_type_tensor(dim), ordered, element_nodes(dim), side);
}

void raw_mesh_element_map(const RawMesh *raw, const RawElement *element, ElementMap *map)
{
    map->type = element->type;
    map->node_count = element->node_count;
    for (int n = 0; n < element->node_count; n++)
        vector_copy(3, raw->nodes[raw->connectivity[element->offset + n]].x, map->nodes[n]);
    element_map_prepare(map);
}

void raw_mesh_add_nodes(RawMesh *raw, const Mesh *mesh)
{
    for (int n = 0; n < mesh->node_count; n++)
        raw_mesh_add_node(raw, mesh->dim, mesh_node(mesh, n));
}

void raw_mesh_add_cells(RawMesh *raw, const Mesh *mesh)
{
    sides_copy(&raw->labels, mesh);
    for (int cell = 0; cell < mesh->cell_count; cell++)
        raw_mesh_add_tensor_element(raw, mesh->dim, mesh_cell(mesh, cell), -1);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        int nodes[MOST_FACE_NODES] = {0};
        for (int i = 0; i < element_nodes(mesh->dim - 1); i++)
            nodes[i] = mesh_face_node(mesh, face, i);
        raw_mesh_add_tensor_element(raw, mesh->dim - 1, nodes, face->side);
    }
}

void raw_mesh_free(RawMesh *raw)
{
    free(raw->nodes);
    free(raw->elements);
    free(raw->connectivity);
    mesh_release(&raw->labels);
    *raw = (RawMesh){0};
}

int raw_mesh_dim(const RawMesh *raw)
{
    int dim = 0;
    for (int e = 0; e < raw->element_count; e++)
        dim = raw->elements[e].type->dim > dim ? raw->elements[e].type->dim : dim;
    return dim;
}

bool raw_mesh_is_tensor(const RawMesh *raw)
{
    const int dim = raw_mesh_dim(raw);
    for (int e = 0; e < raw->element_count; e++)
        if (raw->elements[e].type->dim == dim && raw->elements[e].type != element_type_tensor(dim))
            return false;
    return true;
}

void raw_mesh_drop_ungrouped(RawMesh *raw)
{
    const int dim = raw_mesh_dim(raw);
    bool grouped = false;
    for (int e = 0; e < raw->element_count; e++)
        grouped |= raw->elements[e].type->dim == dim && raw->elements[e].side >= 0;
    int kept = 0;
    for (int e = 0; e < raw->element_count; e++)
        if (!grouped || raw->elements[e].type->dim < dim || raw->elements[e].side >= 0)
            raw->elements[kept++] = raw->elements[e];
    raw->element_count = kept;
}

void raw_mesh_drop_unused_nodes(RawMesh *raw)
{
    int *numbers = NEW(int, raw->node_count), count = 0;
    for (long i = 0; i < raw->connectivity_size; i++)
        numbers[raw->connectivity[i]] = 1;
    for (int n = 0; n < raw->node_count; n++)
        if (numbers[n]) {
            raw->nodes[count] = raw->nodes[n];
            numbers[n] = count++;
        }
    for (long i = 0; i < raw->connectivity_size; i++)
        raw->connectivity[i] = numbers[raw->connectivity[i]];
    raw->node_count = count;
    free(numbers);
}
