/* The runs of a plane mesh's boundary, each with the fluid on its left: so clockwise round a hull. */
#ifndef FLOTSAM_REMAP_BOUNDARY_CHAIN_H
#define FLOTSAM_REMAP_BOUNDARY_CHAIN_H

#include "domain/domain.h"

typedef struct {
    int side;   /* of its first face */
    int count;  /* of faces */
    int *faces; /* [count] */
    int *nodes; /* [2 count + 1] */
} BoundaryChain;

/* The runs that have two ends: of each hull, and of each surface side. Release them with chains_free. */
BoundaryChain *chains_find(const Domain *domain, int *count);
void chains_free(BoundaryChain *chains, int count);

static inline int chain_end(const BoundaryChain *chain, int end)
{
    return chain->nodes[end ? 2 * chain->count : 0];
}

#endif
