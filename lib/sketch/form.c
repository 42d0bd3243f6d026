#include "sketch/form.h"

#include "base/memory.h"
#include "base/vector.h"

const Form form_point = {0, 1, 1, {1}, {1}};
const Form form_line = {1, 2, 3, {3}, {1, 2, 3}};
const Form form_triangle = {2, 3, 6, {7}, {1, 2, 4, 3, 6, 5}};
const Form form_quadrangle = {2, 4, 9, {3, 12}, {5, 6, 10, 9, 7, 14, 11, 13, 15}};
const Form form_tetrahedron = {3, 4, 10, {15}, {1, 2, 4, 8, 3, 6, 5, 9, 12, 10}};
const Form form_hexahedron = {3, 8, 27, {3, 12, 48}, {21, 22, 26, 25, 37, 38, 42, 41, 23, 29, 53, 30, 54, 27,
                                                      58, 57, 39, 45, 46, 43, 31, 55, 61, 62, 59, 47, 63}};
const Form form_prism = {
    3, 6, 18, {7, 24}, {9, 10, 12, 17, 18, 20, 11, 13, 25, 14, 26, 28, 19, 21, 22, 27, 29, 30}};

const Form *form_tensor(int dim)
{
    return dim == 3 ? &form_hexahedron : dim == 2 ? &form_quadrangle : &form_line;
}

const Form *form_of_type(long type, int *node_count)
{
    static const struct {
        const Form *form;
        int type, node_count;
    } types[] = {{&form_line, 1, 2},          {&form_triangle, 2, 3},     {&form_quadrangle, 3, 4},
                 {&form_tetrahedron, 4, 4},   {&form_hexahedron, 5, 8},   {&form_prism, 6, 6},
                 {&form_line, 8, 3},          {&form_triangle, 9, 6},     {&form_quadrangle, 10, 9},
                 {&form_tetrahedron, 11, 10}, {&form_hexahedron, 12, 27}, {&form_prism, 13, 18},
                 {&form_point, 15, 1},        {&form_quadrangle, 16, 8},  {&form_hexahedron, 17, 20},
                 {&form_prism, 18, 15}};
    for (int i = 0; i < COUNT_OF(types); i++)
        if (types[i].type == type) {
            *node_count = types[i].node_count;
            return types[i].form;
        }
    return NULL;
}

void form_middle(const Form *form, unsigned part, double place[FORM_VERTICES])
{
    vector_zero(FORM_VERTICES, place);
    for (int s = 0; s < 3; s++)
        for (int v = 0; v < FORM_VERTICES; v++)
            if (part & form->simplices[s] & 1U << v)
                place[v] = 1.0 / __builtin_popcount(part & form->simplices[s]);
}

/* The map of the first `count` nodes. */
static void partial_map(const FormMap *map, int count, const double place[FORM_VERTICES], double x[3])
{
    const Form *form = map->form;
    unsigned support = 0;
    for (int v = 0; v < FORM_VERTICES; v++)
        support |= place[v] != 0 ? 1U << v : 0;
    const double *origin = NULL;
    double sum[3] = {0};
    for (int n = 0; n < count; n++) {
        if (form->parts[n] & ~support)
            continue;
        origin = origin ? origin : map->nodes[n];
        double weight = 1;
        for (unsigned rest = form->parts[n]; rest; rest &= rest - 1)
            weight *= place[__builtin_ctz(rest)];
        for (int i = 0; i < 3; i++)
            sum[i] += weight * (n < form->corner_count ? map->nodes[n][i] - origin[i] : map->offsets[n][i]);
    }
    for (int i = 0; i < 3; i++)
        x[i] = (origin ? origin[i] : 0) + sum[i];
}

void form_map_prepare(FormMap *map)
{
    const Form *form = map->form;
    for (int n = form->corner_count; n < map->node_count; n++) {
        double place[FORM_VERTICES], x[3];
        form_middle(form, form->parts[n], place);
        partial_map(map, n, place, x);
        const int bends = __builtin_popcount(form->parts[n]) - __builtin_popcount(form->parts[0]);
        for (int i = 0; i < 3; i++)
            map->offsets[n][i] = (map->nodes[n][i] - x[i]) * (1 << 2 * bends);
    }
}

void form_map_at(const FormMap *map, const double place[FORM_VERTICES], double x[3])
{
    unsigned part = 0;
    for (int v = 0; v < FORM_VERTICES; v++)
        part |= place[v] != 0 ? 1U << v : 0;
    double middle[FORM_VERTICES];
    form_middle(map->form, part, middle);
    for (int n = 0; n < map->node_count; n++)
        if (map->form->parts[n] == part && vector_distance(FORM_VERTICES, middle, place) == 0) {
            vector_copy(3, map->nodes[n], x);
            return;
        }
    partial_map(map, map->node_count, place, x);
}
