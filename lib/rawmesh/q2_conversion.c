#include "rawmesh/q2_conversion.h"

#include "base/list.h"
#include "base/vector.h"
#include "mesh/geometry.h"
#include "rawmesh/connectivity.h"
#include "rawmesh/node_sets.h"
#include "rawmesh/physical_groups.h"

typedef struct {
    const RawMesh *raw;
    Mesh *mesh;
    bool split;       /* each element makes a cell at each of its corners */
    NodeSets corners; /* of the cells, by the spots of the element's part that each is the middle of */
    NodeSets nodes;   /* by the corners that each lies between */
    RawNode *spots;   /* of the nodes */
    long link_count;
} Loom;

/* One cell or face made of a piece: the piece's parts at its 2^dim corners. */
typedef struct {
    int dim;
    unsigned parts[8];
    int corners[8];
} Block;

/* Of a split piece, block `index` lies at that corner, and reaches toward each vertex that the corner lacks.
 * Of any other, the one block has the piece's own corners. */
static Block block_of(Loom *loom, const RawElement *piece, int index)
{
    const ElementType *form = piece->type;
    const unsigned all = form->simplices[0] | form->simplices[1] | form->simplices[2];
    Block block = {.dim = form->dim};
    for (unsigned c = 0; c < 1U << form->dim; c++) {
        unsigned part = loom->split ? form->parts[index] : 0, others = all & ~part;
        for (int a = 0; a < form->dim; a++, others &= others - 1)
            part |= !loom->split ? 1U << (2U * (unsigned)a + (c >> a & 1))
                    : c >> a & 1 ? others & -others
                                 : 0;
        int spots[8], count = 0;
        for (int n = 0; n < form->corner_count; n++)
            if (!(form->parts[n] & ~part))
                spots[count++] = loom->raw->connectivity[piece->offset + n];
        block.parts[c] = part;
        block.corners[c] = node_sets_add(&loom->corners, spots, count);
    }
    return block;
}

static int block_node(Loom *loom, const Block *block, const ElementMap *map, int node)
{
    int corners[8], which[8], count = 0;
    for (int c = 0; c < 1 << block->dim; c++) {
        bool beside = true;
        for (int a = 0, rest = node; a < block->dim; a++, rest /= 3)
            beside &= rest % 3 == 1 || rest % 3 == 2 * (c >> a & 1);
        which[count] = c;
        corners[count] = block->corners[c];
        count += beside;
    }
    const int number = node_sets_add(&loom->nodes, corners, count);
    if (number < loom->mesh->node_count)
        return number;
    double place[ELEMENT_TYPE_VERTICES] = {0}, middle[ELEMENT_TYPE_VERTICES];
    for (int i = 0; i < count; i++) {
        element_type_middle(map->type, block->parts[which[i]], middle);
        vector_add(ELEMENT_TYPE_VERTICES, 1.0 / count, middle, place);
    }
    RawNode spot;
    element_map_at(map, place, spot.x);
    APPEND(loom->spots, loom->mesh->node_count, spot);
    return number;
}

static bool is_mirrored(const Loom *loom, int dim, const int *nodes)
{
    double tangents[3][3] = {{0}, {0}, {0, 0, dim == 2}}, normal[3];
    for (int a = 0; a < dim; a++) {
        const int centre = element_nodes(dim) / 2, stride = element_nodes(a);
        vector_add(3, 1, loom->spots[nodes[centre + stride]].x, tangents[a]);
        vector_add(3, -1, loom->spots[nodes[centre - stride]].x, tangents[a]);
    }
    vector_cross(tangents[0], tangents[1], normal);
    return vector_dot(3, normal, tangents[2]) < 0;
}

static void add_cells(Loom *loom, const RawElement *piece)
{
    Mesh *mesh = loom->mesh;
    ElementMap map;
    raw_mesh_element_map(loom->raw, piece, &map);
    for (int b = 0; b < (loom->split ? piece->type->corner_count : 1); b++) {
        const Block block = block_of(loom, piece, b);
        int nodes[MOST_CELL_NODES] = {0};
        for (int n = 0; n < element_nodes(mesh->dim); n++)
            nodes[n] = block_node(loom, &block, &map, n);
        const bool mirrored = is_mirrored(loom, mesh->dim, nodes);
        for (int n = 0; n < element_nodes(mesh->dim); n++)
            APPEND(mesh->cells, loom->link_count, nodes[mirrored ? n + 2 - 2 * (n % 3) : n]);
        mesh->cell_count++;
    }
}

/* A label belongs to the node in the middle of a face. */
static void label_faces(Loom *loom, const RawElement *piece, int *node_sides)
{
    if (!loom->split && piece->type != element_type_tensor(piece->type->dim))
        return;
    for (int b = 0; b < (loom->split ? piece->type->corner_count : 1); b++) {
        const Block block = block_of(loom, piece, b);
        const int node = node_sets_find(&loom->nodes, block.corners, 1 << block.dim);
        if (node >= 0)
            node_sides[node] = sides_merge(loom->mesh, node_sides[node], piece->side);
    }
}

/* Version 2 of Gmsh's format repeats an element for each group that it is in. */
static void add_all_cells(Loom *loom)
{
    const RawMesh *raw = loom->raw;
    NodeSets seen = {0};
    for (const RawElement *piece = raw->elements; piece < raw->elements + raw->element_count; piece++) {
        const int known = seen.count;
        if (piece->type->dim == loom->mesh->dim &&
            node_sets_add(&seen, raw->connectivity + piece->offset, piece->type->corner_count) == known)
            add_cells(loom, piece);
    }
    node_sets_free(&seen);
}

static bool take_nodes(const Loom *loom, Error *error)
{
    Mesh *mesh = loom->mesh;
    mesh->nodes = NEW(double, (long)mesh->node_count * mesh->dim);
    for (int n = 0; n < mesh->node_count; n++)
        vector_add(mesh->dim, 1, loom->spots[n].x, mesh_node(mesh, n));
    double low[3], high[3];
    const double extent = mesh_bounds(mesh, low, high);
    for (int n = 0; n < mesh->node_count && mesh->dim == 2; n++)
        if (fabs(loom->spots[n].x[2] - loom->spots[0].x[2]) > 1e-7 * extent)
            return fail_input(error,
                              "it has no volume elements, and its surface is not in a plane of constant "
                              "z; draw a plane problem in x and y, or give a 3D one a Physical Volume "
                              "and mesh it with gmsh -3");
    return true;
}

static bool weave_cells(const RawMesh *raw, bool split, const Case *setup, Mesh *mesh, Error *error)
{
    *mesh = (Mesh){.dim = raw_mesh_dim(raw), .axis = NO_AXIS};
    if (mesh->dim < 2)
        return fail_input(error,
                          "it has no cells; give the fluid a Physical Surface (in 3D a Physical Volume), "
                          "since Gmsh saves only what is in a group, and mesh it with gmsh -2 or -3");
    Loom loom = {.raw = raw, .mesh = mesh, .split = split};
    double count = 0;
    for (const RawElement *piece = raw->elements; piece < raw->elements + raw->element_count; piece++)
        count += piece->type->dim < mesh->dim ? 0 : loom.split ? piece->type->corner_count : 1;
    if (!check_cell_count(count, error))
        return false;
    sides_copy(mesh, &raw->labels);
    add_all_cells(&loom);
    int *node_sides = NEW(int, mesh->node_count);
    for (int n = 0; n < mesh->node_count; n++)
        node_sides[n] = -1;
    for (const RawElement *piece = raw->elements; piece < raw->elements + raw->element_count; piece++)
        if (piece->type->dim == mesh->dim - 1 && piece->side >= 0)
            label_faces(&loom, piece, node_sides);
    node_sets_free(&loom.corners);
    node_sets_free(&loom.nodes);
    const bool ok = take_nodes(&loom, error) && connectivity_find_boundary(mesh, node_sides, setup, error);
    free(node_sides);
    free(loom.spots);
    return ok;
}

bool convert_to_q2(const RawMesh *raw, const Case *setup, Mesh *mesh, Error *error)
{
    return weave_cells(raw, !raw_mesh_is_tensor(raw), setup, mesh, error);
}

bool refine_uniformly(Mesh *mesh, Error *error)
{
    RawMesh raw = {0};
    raw_mesh_add_nodes(&raw, mesh);
    raw_mesh_add_cells(&raw, mesh);
    mesh_release(mesh);
    const bool ok = weave_cells(&raw, true, NULL, mesh, error);
    raw_mesh_free(&raw);
    return ok;
}
