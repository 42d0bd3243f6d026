/* Tries each pair of periodic sides, with the translation between the means of their nodes. Nodes are matched
 * by sorting them along a line, and merged by union-find, so that a corner may have several partners. */
#include "domain/periodic.h"

#include "base/memory.h"
#include "base/vector.h"
#include "mesh/geometry.h"

/* Nodes are sorted by their component along this direction, to which no side is likely to
 * be perpendicular. */
static const double SORT_DIRECTION[3] = {0.7548776662466927, 0.5698402909980532, 0.3247179572447460};

typedef struct {
    double key;
    int node;
} SortedNode;

typedef struct {
    SortedNode *nodes;
    int count;
    bool paired;
} PeriodicSide;

static int by_key(const void *a, const void *b)
{
    const double first = ((const SortedNode *)a)->key, second = ((const SortedNode *)b)->key;
    return (first > second) - (first < second);
}

/* The nodes of all the mesh's sides that a section names, sorted. The caller frees the list. */
static PeriodicSide sorted_side(const Mesh *mesh, const BoundarySection *const *sections,
                                const BoundarySection *section)
{
    bool *listed = NEW(bool, mesh->node_count);
    PeriodicSide side = {NEW(SortedNode, mesh->face_count * MOST_FACE_NODES), 0, false};
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int a = 0; a < element_nodes(mesh->dim - 1) && sections[face->side] == section; a++) {
            const int node = mesh_face_node(mesh, face, a);
            double x[3];
            vector_pad(mesh->dim, mesh_node(mesh, node), x);
            if (!listed[node])
                side.nodes[side.count++] = (SortedNode){vector_dot(3, SORT_DIRECTION, x), node};
            listed[node] = true;
        }
    qsort(side.nodes, (size_t)side.count, sizeof(SortedNode), by_key);
    free(listed);
    return side;
}

/* Whether one translation takes each node of `from` to a node of `to`. If so, partner[i] is the image of
 * from->nodes[i]. */
static bool find_translation(const Mesh *mesh, const PeriodicSide *from, const PeriodicSide *to,
                             double translation[3], int *partner)
{
    double low[3], high[3];
    const double tolerance = 1e-7 * mesh_bounds(mesh, low, high);
    if (from->count != to->count || !from->count)
        return false;
    vector_zero(3, translation);
    for (int i = 0; i < from->count; i++) {
        double start[3], end[3];
        vector_pad(mesh->dim, mesh_node(mesh, from->nodes[i].node), start);
        vector_pad(mesh->dim, mesh_node(mesh, to->nodes[i].node), end);
        vector_add(3, 1.0 / from->count, end, translation);
        vector_add(3, -1.0 / from->count, start, translation);
    }
    for (int i = 0, first = 0; i < from->count; i++) {
        double x[3];
        vector_pad(mesh->dim, mesh_node(mesh, from->nodes[i].node), x);
        vector_add(3, 1, translation, x);
        while (first < to->count && to->nodes[first].key < vector_dot(3, SORT_DIRECTION, x) - tolerance)
            first++;
        int j = first;
        for (; j < to->count; j++) {
            double other[3];
            vector_pad(mesh->dim, mesh_node(mesh, to->nodes[j].node), other);
            if (vector_distance(3, x, other) <= tolerance)
                break;
        }
        if (j == to->count)
            return false;
        partner[i] = to->nodes[j].node;
    }
    return vector_norm(3, translation) > tolerance;
}

static int find_master(const int *master, int node)
{
    while (master[node] != node)
        node = master[node];
    return node;
}

static void pair_sides(const Mesh *mesh, PeriodicPairing *pairing, PeriodicSide *from, PeriodicSide *to)
{
    int *partner = NEW(int, from->count);
    double translation[3];
    const bool matched = !to->paired && find_translation(mesh, from, to, translation, partner);
    for (int i = 0; matched && i < from->count; i++) {
        const int a = find_master(pairing->master, from->nodes[i].node),
                  b = find_master(pairing->master, partner[i]);
        pairing->master[a > b ? a : b] = a > b ? b : a;
    }
    if (matched && pairing->period_count < 3)
        vector_copy(3, translation, pairing->periods[pairing->period_count++]);
    from->paired |= matched;
    to->paired |= matched;
    free(partner);
}

bool periodic_pair(const Case *setup, const Mesh *mesh, const BoundarySection *const *sections,
                   PeriodicPairing *pairing, Error *error)
{
    for (int node = 0; node < mesh->node_count; node++)
        pairing->master[node] = node;
    pairing->period_count = 0;
    PeriodicSide *sides = NEW(PeriodicSide, setup->boundary_count);
    for (int i = 0; i < setup->boundary_count; i++)
        if (setup->boundaries[i].type == BOUNDARY_PERIODIC)
            sides[i] = sorted_side(mesh, sections, &setup->boundaries[i]);
    bool ok = true;
    for (int i = 0; ok && i < setup->boundary_count; i++) {
        for (int j = i + 1; j < setup->boundary_count && !sides[i].paired; j++)
            pair_sides(mesh, pairing, &sides[i], &sides[j]);
        if (sides[i].count && !sides[i].paired)
            ok = fail_input(
                error,
                "%s: the periodic side '%s' has no partner: no other periodic side has the same nodes after "
                "a translation. Make both sides periodic, each with a name; in Gmsh, mesh them with Periodic",
                setup->boundaries[i].origin, setup->boundaries[i].name);
    }
    for (int node = 0; node < mesh->node_count; node++)
        pairing->master[node] = find_master(pairing->master, node);
    for (int i = 0; i < setup->boundary_count; i++)
        free(sides[i].nodes);
    free(sides);
    return ok;
}
