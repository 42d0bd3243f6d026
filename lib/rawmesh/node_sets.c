/* Sets are stored sorted, and found by open addressing with linear probing in a table that is at most half
 * full. */
#include "rawmesh/node_sets.h"

#include "base/memory.h"

#include <stdint.h>
#include <string.h>

static NodeSet sorted_set(const int *nodes, int count)
{
    NodeSet set = {{-1, -1, -1, -1, -1, -1, -1, -1}};
    for (int i = 0; i < count; i++) {
        int at = i;
        for (; at > 0 && set.nodes[at - 1] > nodes[i]; at--)
            set.nodes[at] = set.nodes[at - 1];
        set.nodes[at] = nodes[i];
    }
    return set;
}

/* Returns the slot that holds the set, or else the empty slot in which it belongs. */
static int *find_slot(const NodeSets *sets, const NodeSet *set)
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
        *find_slot(sets, &sets->list[i]) = i + 1;
}

int node_sets_add(NodeSets *sets, const int *nodes, int count)
{
    if (sets->count == sets->capacity)
        grow(sets);
    const NodeSet set = sorted_set(nodes, count);
    int *slot = find_slot(sets, &set);
    if (!*slot) {
        sets->list[sets->count] = set;
        *slot = ++sets->count;
    }
    return *slot - 1;
}

int node_sets_find(const NodeSets *sets, const int *nodes, int count)
{
    const NodeSet set = sorted_set(nodes, count);
    return sets->count ? *find_slot(sets, &set) - 1 : -1;
}

void node_sets_free(NodeSets *sets)
{
    free(sets->list);
    free(sets->slots);
    *sets = (NodeSets){0};
}
