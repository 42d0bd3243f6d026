#include "rawmesh/node_sets.h"

#include "base/memory.h"

#include <stdint.h>
#include <string.h>

static NodeSet set_of(const int *nodes, int count)
{
    NodeSet set = {{-1, -1, -1, -1, -1, -1, -1, -1}};
    for (int i = 0; i < count; i++) {
        int place = i;
        for (; place > 0 && set.nodes[place - 1] > nodes[i]; place--)
            set.nodes[place] = set.nodes[place - 1];
        set.nodes[place] = nodes[i];
    }
    return set;
}

/* The slot that holds the set, else the empty one where it belongs. */
static int *slot_of(const NodeSets *sets, const NodeSet *set)
{
    uint64_t hash = 0;
    for (int i = 0; i < MOST_SET_NODES && set->nodes[i] >= 0; i++)
        hash = (hash + (uint64_t)set->nodes[i] + 1) * 0x9e3779b97f4a7c15U;
    const uint64_t mask = 2 * (uint64_t)sets->capacity - 1;
    uint64_t at = (hash >> 32) & mask;
    while (sets->slots[at] && memcmp(&sets->list[sets->slots[at] - 1], set, sizeof *set) != 0)
        at = (at + 1) & mask;
    return &sets->slots[at];
}

static void grow(NodeSets *sets)
{
    sets->capacity = sets->capacity ? 2 * sets->capacity : 256;
    sets->list = RESIZE(NodeSet, sets->list, sets->capacity);
    free(sets->slots);
    sets->slots = NEW(int, 2L * sets->capacity);
    for (int i = 0; i < sets->count; i++)
        *slot_of(sets, &sets->list[i]) = i + 1;
}

int node_sets_add(NodeSets *sets, const int *nodes, int count)
{
    if (sets->count == sets->capacity)
        grow(sets);
    const NodeSet set = set_of(nodes, count);
    int *slot = slot_of(sets, &set);
    if (!*slot) {
        sets->list[sets->count] = set;
        *slot = ++sets->count;
    }
    return *slot - 1;
}

int node_sets_find(const NodeSets *sets, const int *nodes, int count)
{
    const NodeSet set = set_of(nodes, count);
    return sets->count ? *slot_of(sets, &set) - 1 : -1;
}

void node_sets_free(NodeSets *sets)
{
    free(sets->list);
    free(sets->slots);
    *sets = (NodeSets){0};
}
