/* Neighbouring cells find their common nodes by topology, never by comparing coordinates. A cell's corner is
 * identified by the raw nodes that it is the centre of, and a Q2 node by the cell corners that it is the
 * centre of. */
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
    bool split;             /* each element becomes one cell for each of its corners */
    NodeSets corners;       /* the cells' corners, each as the set of raw nodes that it is the centre of */
    NodeSets nodes;         /* the Q2 nodes, each as the set of corners that it is the centre of */
    RawNode *positions;     /* [mesh->node_count]: where the Q2 nodes are */
    long connectivity_size; /* the entries in mesh->cells so far */
    int *entities;          /* [mesh->cell_count]: that of the raw element from which each cell was made */
} Q2Converter;

/* One cell or face that is made from a raw element. Each of its 2^dim corners, in tensor order, has a vertex
 * mask in the element (see element_type.h) and a number in Q2Converter.corners. */
typedef struct {
    int dim;
    unsigned masks[8];
    int corners[8];
} Subcell;

/* If elements are split, subcell `index` has the element's corner `index` as its first corner, and each of
 * its axes runs from there to the centre of an edge. Otherwise the only subcell is the whole element. */
static Subcell make_subcell(Q2Converter *converter, const RawElement *element, int index)
{
    const ElementType *type = element->type;
    const unsigned all = type->simplices[0] | type->simplices[1] | type->simplices[2];
    Subcell subcell = {.dim = type->dim};
    for (unsigned c = 0; c < 1U << type->dim; c++) {
        unsigned mask = converter->split ? type->masks[index] : 0, others = all & ~mask;
        for (int a = 0; a < type->dim; a++, others &= others - 1)
            mask |= !converter->split ? 1U << (2U * (unsigned)a + (c >> a & 1))
                    : c >> a & 1      ? others & -others
                                      : 0;
        int raw_nodes[8], count = 0;
        for (int n = 0; n < type->corner_count; n++)
            if (!(type->masks[n] & ~mask))
                raw_nodes[count++] = converter->raw->connectivity[element->offset + n];
        subcell.masks[c] = mask;
        subcell.corners[c] = node_sets_add(&converter->corners, raw_nodes, count);
    }
    return subcell;
}

/* Returns the mesh's number for one of the subcell's Q2 nodes, and creates the node if it is new. */
static int subcell_node(Q2Converter *converter, const Subcell *subcell, const ElementMap *map, int node)
{
    int corners[8], which[8], count = 0;
    for (int c = 0; c < 1 << subcell->dim; c++) {
        bool adjacent = true;
        for (int a = 0, rest = node; a < subcell->dim; a++, rest /= 3)
            adjacent &= rest % 3 == 1 || rest % 3 == 2 * (c >> a & 1);
        which[count] = c;
        corners[count] = subcell->corners[c];
        count += adjacent;
    }
    const int number = node_sets_add(&converter->nodes, corners, count);
    if (number < converter->mesh->node_count)
        return number;
    double barycentric[ELEMENT_TYPE_VERTICES] = {0}, corner_barycentric[ELEMENT_TYPE_VERTICES];
    for (int i = 0; i < count; i++) {
        element_type_centre(map->type, subcell->masks[which[i]], corner_barycentric);
        vector_add(ELEMENT_TYPE_VERTICES, 1.0 / count, corner_barycentric, barycentric);
    }
    RawNode position;
    element_map_at(map, barycentric, position.x);
    APPEND(converter->positions, converter->mesh->node_count, position);
    return number;
}

/* Whether the cell's Jacobian is negative at its centre. */
static bool is_mirrored(const Q2Converter *converter, int dim, const int *nodes)
{
    double tangents[3][3] = {{0}, {0}, {0, 0, dim == 2}}, normal[3];
    for (int a = 0; a < dim; a++) {
        const int centre = element_nodes(dim) / 2, stride = element_nodes(a);
        vector_add(3, 1, converter->positions[nodes[centre + stride]].x, tangents[a]);
        vector_add(3, -1, converter->positions[nodes[centre - stride]].x, tangents[a]);
    }
    vector_cross(tangents[0], tangents[1], normal);
    return vector_dot(3, normal, tangents[2]) < 0;
}

static void add_element_cells(Q2Converter *converter, const RawElement *element)
{
    Mesh *mesh = converter->mesh;
    ElementMap map;
    raw_mesh_element_map(converter->raw, element, &map);
    for (int index = 0; index < (converter->split ? element->type->corner_count : 1); index++) {
        const Subcell subcell = make_subcell(converter, element, index);
        int nodes[MOST_CELL_NODES] = {0};
        for (int n = 0; n < element_nodes(mesh->dim); n++)
            nodes[n] = subcell_node(converter, &subcell, &map, n);
        const bool mirrored = is_mirrored(converter, mesh->dim, nodes);
        for (int n = 0; n < element_nodes(mesh->dim); n++)
            APPEND(mesh->cells, converter->connectivity_size, nodes[mirrored ? n + 2 - 2 * (n % 3) : n]);
        APPEND(converter->entities, mesh->cell_count, element->entity);
    }
}

/* Records a boundary element's side in node_sides, at the centre node of each face that the element
 * covers. */
static void label_faces(Q2Converter *converter, const RawElement *element, int *node_sides)
{
    if (!converter->split && element->type != element_type_tensor(element->type->dim))
        return;
    for (int index = 0; index < (converter->split ? element->type->corner_count : 1); index++) {
        const Subcell subcell = make_subcell(converter, element, index);
        const int node = node_sets_find(&converter->nodes, subcell.corners, 1 << subcell.dim);
        if (node >= 0)
            node_sides[node] = sides_merge(converter->mesh, node_sides[node], element->side);
    }
}

/* Repeated elements are skipped: version 2 of Gmsh's format lists an element once for each of its physical
 * groups. */
static void add_all_cells(Q2Converter *converter)
{
    const RawMesh *raw = converter->raw;
    NodeSets seen = {0};
    for (const RawElement *element = raw->elements; element < raw->elements + raw->element_count; element++) {
        const int known = seen.count;
        if (element->type->dim == converter->mesh->dim &&
            node_sets_add(&seen, raw->connectivity + element->offset, element->type->corner_count) == known)
            add_element_cells(converter, element);
    }
    node_sets_free(&seen);
}

/* Copies the positions into the mesh. A 2D mesh must lie in a plane of constant z. */
static bool store_nodes(const Q2Converter *converter, Error *error)
{
    Mesh *mesh = converter->mesh;
    mesh->nodes = NEW(double, (long)mesh->node_count * mesh->dim);
    for (int n = 0; n < mesh->node_count; n++)
        vector_add(mesh->dim, 1, converter->positions[n].x, mesh_node(mesh, n));
    double low[3], high[3];
    const double extent = mesh_bounds(mesh, low, high);
    for (int n = 0; n < mesh->node_count && mesh->dim == 2; n++)
        if (fabs(converter->positions[n].x[2] - converter->positions[0].x[2]) > 1e-7 * extent)
            return fail_input(error,
                              "it has no volume elements, and its surface is not in a plane of constant "
                              "z; draw a plane problem in x and y, or give a 3D one a Physical Volume "
                              "and mesh it with gmsh -3");
    return true;
}

static bool convert(const RawMesh *raw, bool split, const Case *setup, Mesh *mesh, Error *error)
{
    *mesh = (Mesh){.dim = raw_mesh_dim(raw), .axis = NO_AXIS};
    if (mesh->dim < 2)
        return fail_input(error,
                          "it has no cells; give the fluid a Physical Surface (in 3D a Physical Volume), "
                          "since Gmsh saves only what is in a group, and mesh it with gmsh -2 or -3");
    Q2Converter converter = {.raw = raw, .mesh = mesh, .split = split};
    double count = 0;
    for (const RawElement *element = raw->elements; element < raw->elements + raw->element_count; element++)
        count += element->type->dim < mesh->dim ? 0 : converter.split ? element->type->corner_count : 1;
    if (!check_cell_count(count, error))
        return false;
    sides_copy(mesh, &raw->labels);
    add_all_cells(&converter);
    int *node_sides = NEW(int, mesh->node_count);
    for (int n = 0; n < mesh->node_count; n++)
        node_sides[n] = -1;
    for (const RawElement *element = raw->elements; element < raw->elements + raw->element_count; element++)
        if (element->type->dim == mesh->dim - 1 && element->side >= 0)
            label_faces(&converter, element, node_sides);
    node_sets_free(&converter.corners);
    node_sets_free(&converter.nodes);
    const bool ok = store_nodes(&converter, error) &&
                    connectivity_find_boundary(mesh, node_sides, converter.entities, setup, error);
    free(converter.entities);
    free(node_sides);
    free(converter.positions);
    return ok;
}

bool convert_to_q2(const RawMesh *raw, const Case *setup, Mesh *mesh, Error *error)
{
    return convert(raw, !raw_mesh_is_tensor(raw), setup, mesh, error);
}

bool refine_uniformly(Mesh *mesh, Error *error)
{
    RawMesh raw = {0};
    raw_mesh_add_nodes(&raw, mesh);
    raw_mesh_add_cells(&raw, mesh);
    mesh_release(mesh);
    const bool ok = convert(&raw, true, NULL, mesh, error);
    raw_mesh_free(&raw);
    return ok;
}
