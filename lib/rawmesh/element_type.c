/* The tables of the element types, with their nodes in Gmsh's order, and the evaluation of the hierarchical
 * map. */
#include "rawmesh/element_type.h"

#include "base/memory.h"
#include "base/vector.h"

const ElementType ELEMENT_POINT = {0, 1, 1, {1}, {1}};
const ElementType ELEMENT_LINE = {1, 2, 3, {3}, {1, 2, 3}};
const ElementType ELEMENT_TRIANGLE = {2, 3, 6, {7}, {1, 2, 4, 3, 6, 5}};
const ElementType ELEMENT_QUADRANGLE = {2, 4, 9, {3, 12}, {5, 6, 10, 9, 7, 14, 11, 13, 15}};
const ElementType ELEMENT_TETRAHEDRON = {3, 4, 10, {15}, {1, 2, 4, 8, 3, 6, 5, 9, 12, 10}};
const ElementType ELEMENT_HEXAHEDRON = {3, 8, 27, {3, 12, 48}, {21, 22, 26, 25, 37, 38, 42, 41, 23,
                                                                29, 53, 30, 54, 27, 58, 57, 39, 45,
                                                                46, 43, 31, 55, 61, 62, 59, 47, 63}};
const ElementType ELEMENT_PRISM = {
    3, 6, 18, {7, 24}, {9, 10, 12, 17, 18, 20, 11, 13, 25, 14, 26, 28, 19, 21, 22, 27, 29, 30}};

const ElementType *element_type_tensor(int dim)
{
    return dim == 3 ? &ELEMENT_HEXAHEDRON : dim == 2 ? &ELEMENT_QUADRANGLE : &ELEMENT_LINE;
}

const ElementType *element_type_of_gmsh(long gmsh_number, int *node_count)
{
    static const struct {
        const ElementType *type;
        int gmsh_number, node_count;
    } types[] = {{&ELEMENT_LINE, 1, 2},          {&ELEMENT_TRIANGLE, 2, 3},     {&ELEMENT_QUADRANGLE, 3, 4},
                 {&ELEMENT_TETRAHEDRON, 4, 4},   {&ELEMENT_HEXAHEDRON, 5, 8},   {&ELEMENT_PRISM, 6, 6},
                 {&ELEMENT_LINE, 8, 3},          {&ELEMENT_TRIANGLE, 9, 6},     {&ELEMENT_QUADRANGLE, 10, 9},
                 {&ELEMENT_TETRAHEDRON, 11, 10}, {&ELEMENT_HEXAHEDRON, 12, 27}, {&ELEMENT_PRISM, 13, 18},
                 {&ELEMENT_POINT, 15, 1},        {&ELEMENT_QUADRANGLE, 16, 8},  {&ELEMENT_HEXAHEDRON, 17, 20},
                 {&ELEMENT_PRISM, 18, 15}};
    for (int i = 0; i < COUNT_OF(types); i++)
        if (types[i].gmsh_number == gmsh_number) {
            *node_count = types[i].node_count;
            return types[i].type;
        }
    return NULL;
}

int element_node_from_gmsh(int dim, int index)
{
    static const int order[3][MOST_CELL_NODES] = {
        {0, 2, 1}, {0, 2, 8, 6, 1, 5, 7, 3, 4}, {0,  2,  8,  6,  18, 20, 26, 24, 1,  3,  9,  5,  11, 7,
                                                 17, 15, 19, 21, 23, 25, 4,  10, 12, 14, 16, 22, 13}};
    return order[dim - 1][index];
}

void element_type_centre(const ElementType *type, unsigned mask, double barycentric[ELEMENT_TYPE_VERTICES])
{
    vector_zero(ELEMENT_TYPE_VERTICES, barycentric);
    for (int s = 0; s < 3; s++)
        for (int v = 0; v < ELEMENT_TYPE_VERTICES; v++)
            if (mask & type->simplices[s] & 1U << v)
                barycentric[v] = 1.0 / __builtin_popcount(mask & type->simplices[s]);
}

/* Evaluates the map with the terms of the first `count` nodes only. Positions are summed relative to the
 * first corner that contributes, so that a coordinate which the corners share comes out exactly. */
static void partial_map(const ElementMap *map, int count, const double barycentric[ELEMENT_TYPE_VERTICES],
                        double x[3])
{
    const ElementType *type = map->type;
    unsigned support = 0;
    for (int v = 0; v < ELEMENT_TYPE_VERTICES; v++)
        support |= barycentric[v] != 0 ? 1U << v : 0;
    const double *origin = NULL;
    double sum[3] = {0};
    for (int n = 0; n < count; n++) {
        if (type->masks[n] & ~support)
            continue;
        origin = origin ? origin : map->nodes[n];
        double weight = 1;
        for (unsigned rest = type->masks[n]; rest; rest &= rest - 1)
            weight *= barycentric[__builtin_ctz(rest)];
        for (int i = 0; i < 3; i++)
            sum[i] += weight * (n < type->corner_count ? map->nodes[n][i] - origin[i] : map->offsets[n][i]);
    }
    for (int i = 0; i < 3; i++)
        x[i] = (origin ? origin[i] : 0) + sum[i];
}

/* Each node's offset makes up the difference between its position and the map of the nodes before it. At the
 * centre of an edge, face or interior of dimension d, the node's product of coordinates is 4^-d. */
void element_map_prepare(ElementMap *map)
{
    const ElementType *type = map->type;
    for (int n = type->corner_count; n < map->node_count; n++) {
        double barycentric[ELEMENT_TYPE_VERTICES], x[3];
        element_type_centre(type, type->masks[n], barycentric);
        partial_map(map, n, barycentric, x);
        const int entity_dim = __builtin_popcount(type->masks[n]) - __builtin_popcount(type->masks[0]);
        for (int i = 0; i < 3; i++)
            map->offsets[n][i] = (map->nodes[n][i] - x[i]) * (1 << 2 * entity_dim);
    }
}

void element_map_at(const ElementMap *map, const double barycentric[ELEMENT_TYPE_VERTICES], double x[3])
{
    unsigned mask = 0;
    for (int v = 0; v < ELEMENT_TYPE_VERTICES; v++)
        mask |= barycentric[v] != 0 ? 1U << v : 0;
    double centre[ELEMENT_TYPE_VERTICES];
    element_type_centre(map->type, mask, centre);
    for (int n = 0; n < map->node_count; n++)
        if (map->type->masks[n] == mask && vector_distance(ELEMENT_TYPE_VERTICES, centre, barycentric) == 0) {
            vector_copy(3, map->nodes[n], x);
            return;
        }
    partial_map(map, map->node_count, barycentric, x);
}
