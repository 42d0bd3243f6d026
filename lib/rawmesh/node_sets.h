/* Numbers small sets of nodes (edges, faces, cells) in the order that they are first met. */
#ifndef FLOTSAM_RAWMESH_NODE_SETS_H
#define FLOTSAM_RAWMESH_NODE_SETS_H

enum { MOST_SET_NODES = 8 };

typedef struct {
    int nodes[MOST_SET_NODES]; /* ascending, then -1 */
} NodeSet;

/* Start from {0}. */
typedef struct {
    int count, capacity;
    NodeSet *list; /* [count] */
    int *slots;    /* [2 capacity]: a set's number plus one, or 0 */
} NodeSets;

/* The set's number, whatever the order of its nodes. A new set gets the number `count`. */
int node_sets_add(NodeSets *sets, const int *nodes, int count);
/* The same, but -1 for a new set. */
int node_sets_find(const NodeSets *sets, const int *nodes, int count);
void node_sets_free(NodeSets *sets);

#endif
