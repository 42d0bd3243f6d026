/* A hash table that numbers small unordered sets of nodes, such as the corners of edges, faces and cells, in
 * the order in which they are first added. */
#ifndef FLOTSAM_RAWMESH_NODE_SETS_H
#define FLOTSAM_RAWMESH_NODE_SETS_H

enum { MOST_SET_NODES = 8 };

typedef struct {
    int nodes[MOST_SET_NODES]; /* in ascending order, padded with -1 */
} NodeSet;

/* Initialise to {0}. The table owns its arrays. */
typedef struct {
    int count, capacity;
    NodeSet *list; /* [count] */
    int *slots;    /* [2 * capacity]: a set's number plus one, or 0 if the slot is empty */
} NodeSets;

/* Returns the set's number, whatever the order of its nodes. A new set gets the next number, sets->count. */
int node_sets_add(NodeSets *sets, const int *nodes, int count);
/* Returns the set's number, or -1 if it has not been added. */
int node_sets_find(const NodeSets *sets, const int *nodes, int count);
void node_sets_free(NodeSets *sets);

#endif
