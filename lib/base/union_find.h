/* Disjoint sets of the integers below some count, by union-find with path halving. The sets are held in an
 * array of parents, and each is represented by its least member, its root. */
#ifndef FLOTSAM_BASE_UNION_FIND_H
#define FLOTSAM_BASE_UNION_FIND_H

#include "base/memory.h"

/* Puts each integer in a set of its own. The caller frees the array. */
static inline int *union_find_new(int count)
{
    int *parents = NEW(int, count);
    for (int i = 0; i < count; i++)
        parents[i] = i;
    return parents;
}

static inline int union_find_root(int *parents, int member)
{
    while (parents[member] != member)
        member = parents[member] = parents[parents[member]];
    return member;
}

static inline void union_find_join(int *parents, int first, int second)
{
    const int a = union_find_root(parents, first), b = union_find_root(parents, second);
    parents[a > b ? a : b] = a > b ? b : a;
}

#endif
