/* Chains of consecutive boundary faces in a 2D mesh. Each chain has the fluid on its left, so it runs
 * clockwise round a hull. */
#ifndef FLOTSAM_REMAP_BOUNDARY_CHAIN_H
#define FLOTSAM_REMAP_BOUNDARY_CHAIN_H

#include "domain/domain.h"

typedef struct {
    int side;   /* the side of the first face */
    int count;  /* the number of faces */
    int *faces; /* [count] */
    int *nodes; /* [2 count + 1] */
} BoundaryChain;

/* Returns the open chains of the hulls and of the free surfaces, and sets their `count`. Closed loops are
 * left out. Release the result with chains_free. */
BoundaryChain *chains_find(const Domain *domain, int *count);
void chains_free(BoundaryChain *chains, int count);

/* The chain's first node (end 0) or its last (end 1). */
static inline int chain_end(const BoundaryChain *chain, int end)
{
    return chain->nodes[end ? 2 * chain->count : 0];
}

#endif
