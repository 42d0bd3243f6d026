/* Finds each node's nearest node on a curve, with distance measured along the lines of the mesh, so that a
 * column of thin cells moves as one even if it leans. If that one is at distance d and was displaced by u,
 * the node is displaced by u exp(-d / (DECAY_LENGTH |u|)). */
#include "gmsh/layer_curving.h"

#include "base/memory.h"
#include "base/vector.h"

/* A displacement falls by a factor e over DECAY_LENGTH times its own length, so it compresses no cell by more
 * than a sixth. It is neglected beyond CUTOFF_DECAYS such distances. */
static const double DECAY_LENGTH = 6, CUTOFF_DECAYS = 12;

typedef struct {
    int node; /* its index plus one, or 0 if none is known yet */
    double distance;
} NearestCurveNode;

/* Lets each node of the cell adopt the nearest curve node of a neighbour, if that is closer than its own.
 * Returns whether any did. */
static bool propagate_nearest(const RawMesh *straight, const RawElement *cell, double cutoff,
                              NearestCurveNode *nearest_of)
{
    static const int neighbours[][2] = {{0, 4}, {4, 1}, {1, 5}, {5, 2}, {2, 6}, {6, 3},
                                        {3, 7}, {7, 0}, {4, 8}, {5, 8}, {6, 8}, {7, 8}};
    const int *cell_nodes = straight->connectivity + cell->offset;
    bool changed = false;
    for (int k = 0; k < 2 * COUNT_OF(neighbours); k++) {
        const int from = cell_nodes[neighbours[k / 2][k % 2]], to = cell_nodes[neighbours[k / 2][1 - k % 2]];
        if (!nearest_of[from].node)
            continue;
        const double distance =
            nearest_of[from].distance + vector_distance(3, straight->nodes[from].x, straight->nodes[to].x);
        if (distance < (nearest_of[to].node ? nearest_of[to].distance : cutoff)) {
            nearest_of[to] = (NearestCurveNode){nearest_of[from].node, distance};
            changed = true;
        }
    }
    return changed;
}

/* Renumbers the nodes of `straight` as those of `raw`, and returns whether the meshes match. Gmsh makes the
 * same elements in the same order both times, but may number their nodes differently. */
static bool match_numbering(RawMesh *straight, const RawMesh *raw)
{
    if (straight->node_count != raw->node_count || straight->connectivity_size != raw->connectivity_size)
        return false;
    RawNode *original = COPY(RawNode, straight->nodes, straight->node_count);
    int *matches = NEW(int, raw->node_count);
    bool consistent = true;
    for (long i = 0; i < raw->connectivity_size; i++) {
        const int n = raw->connectivity[i], match = straight->connectivity[i];
        consistent &= !matches[n] || matches[n] == match + 1;
        matches[n] = match + 1;
        straight->nodes[n] = original[match];
        straight->connectivity[i] = n;
    }
    free(matches);
    free(original);
    return consistent;
}

void curve_layers(RawMesh *straight, RawMesh *raw)
{
    if (!match_numbering(straight, raw))
        return;
    const RawElement *first = straight->elements, *last = first + straight->element_count;
    NearestCurveNode *nearest_of = NEW(NearestCurveNode, straight->node_count);
    double longest = 0;
    for (const RawElement *element = first; element < last; element++)
        for (int i = 0; i < element->node_count && element->type->dim == 1; i++) {
            const int n = straight->connectivity[element->offset + i];
            nearest_of[n].node = n + 1;
            longest = fmax(longest, vector_distance(3, straight->nodes[n].x, raw->nodes[n].x));
        }
    for (bool changed = true; changed;) {
        changed = false;
        for (const RawElement *element = first; element < last; element++)
            changed |=
                element->type == &ELEMENT_QUADRANGLE &&
                element->node_count == ELEMENT_QUADRANGLE.node_count &&
                propagate_nearest(straight, element, CUTOFF_DECAYS * DECAY_LENGTH * longest, nearest_of);
    }
    for (int n = 0; n < straight->node_count; n++) {
        const int source = nearest_of[n].node - 1;
        if (source == n)
            continue;
        raw->nodes[n] = straight->nodes[n];
        for (int i = 0; i < 3 && source >= 0; i++) {
            const double *from = straight->nodes[source].x, *to = raw->nodes[source].x;
            raw->nodes[n].x[i] += (to[i] - from[i]) * exp(-nearest_of[n].distance /
                                                          (DECAY_LENGTH * vector_distance(3, from, to)));
        }
    }
    free(nearest_of);
}
