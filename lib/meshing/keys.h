/* Numbers small sets of nodes (edges, faces, cells) in the order that they are first met. */
#ifndef FLOTSAM_MESHING_KEYS_H
#define FLOTSAM_MESHING_KEYS_H

enum { MOST_KEY_NODES = 8 };

typedef struct {
    int nodes[MOST_KEY_NODES]; /* ascending, then -1 */
} Key;

/* Start from {0}. */
typedef struct {
    int count, capacity;
    Key *keys;  /* [count] */
    int *slots; /* [2 capacity]: a key's number plus one, or 0 */
} Keys;

/* The set's number, whatever the order of its nodes. A new set gets the number `count`. */
int keys_add(Keys *keys, const int *nodes, int count);
/* The same, but -1 for a new set. */
int keys_find(const Keys *keys, const int *nodes, int count);
void keys_free(Keys *keys);

#endif
