#include "gmsh/layer_curving.h"

#include "base/memory.h"
#include "base/vector.h"

/* A shift falls by e over this many times its own length, so it squeezes no cell by more than a sixth. Beyond
 * so many such falls it is dropped. */
static const double FADING = 6, FALLS = 12;

typedef struct {
    int spot; /* on a line, plus one; or 0 */
    double distance;
} Foot;

/* Offers each spot of the cell the feet of the others. Returns whether any took one. */
static bool share_feet(const RawMesh *straight, const RawElement *cell, double reach, Foot *feet)
{
    const int *links = straight->connectivity + cell->offset;
    bool changed = false;
    for (int from = 0; from < cell->node_count; from++) {
        const int spot = feet[links[from]].spot;
        for (int to = 0; spot && to < cell->node_count; to++) {
            Foot *foot = &feet[links[to]];
            if (foot->spot == spot)
                continue;
            const double distance =
                vector_distance(3, straight->nodes[spot - 1].x, straight->nodes[links[to]].x);
            if (distance < (foot->spot ? foot->distance : reach)) {
                *foot = (Foot){spot, distance};
                changed = true;
            }
        }
    }
    return changed;
}

/* Gmsh makes the same elements in the same order both times, but may number their nodes otherwise. */
static bool number_alike(RawMesh *straight, const RawMesh *raw)
{
    if (straight->node_count != raw->node_count || straight->connectivity_size != raw->connectivity_size)
        return false;
    RawNode *spots = COPY(RawNode, straight->nodes, straight->node_count);
    int *twins = NEW(int, raw->node_count);
    bool alike = true;
    for (long i = 0; i < raw->connectivity_size; i++) {
        const int n = raw->connectivity[i], twin = straight->connectivity[i];
        alike &= !twins[n] || twins[n] == twin + 1;
        twins[n] = twin + 1;
        straight->nodes[n] = spots[twin];
        straight->connectivity[i] = n;
    }
    free(twins);
    free(spots);
    return alike;
}

void curve_layers(RawMesh *straight, RawMesh *raw)
{
    if (!number_alike(straight, raw))
        return;
    const RawElement *first = straight->elements, *last = first + straight->element_count;
    Foot *feet = NEW(Foot, straight->node_count);
    double longest = 0;
    for (const RawElement *piece = first; piece < last; piece++)
        for (int i = 0; i < piece->node_count && piece->type->dim == 1; i++) {
            const int n = straight->connectivity[piece->offset + i];
            feet[n].spot = n + 1;
            longest = fmax(longest, vector_distance(3, straight->nodes[n].x, raw->nodes[n].x));
        }
    for (bool changed = true; changed;) {
        changed = false;
        for (const RawElement *piece = first; piece < last; piece++)
            changed |= piece->type->dim == 2 && share_feet(straight, piece, FALLS * FADING * longest, feet);
    }
    for (int n = 0; n < straight->node_count; n++) {
        const int foot = feet[n].spot - 1;
        if (foot == n)
            continue;
        raw->nodes[n] = straight->nodes[n];
        for (int i = 0; i < 3 && foot >= 0; i++) {
            const double *from = straight->nodes[foot].x, *to = raw->nodes[foot].x;
            raw->nodes[n].x[i] +=
                (to[i] - from[i]) * exp(-feet[n].distance / (FADING * vector_distance(3, from, to)));
        }
    }
    free(feet);
}
