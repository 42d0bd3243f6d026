/* Groups of nodes whose unknowns can be perturbed together, because no row depends on two of them (Curtis,
 * Powell and Reid). A node's reach is the set of nodes whose rows depend on it: those of its cells and, along
 * the surface, those within some more faces. Only periodic masters appear. */
#ifndef FLOTSAM_LINEAR_COLOURING_H
#define FLOTSAM_LINEAR_COLOURING_H

#include "domain/domain.h"
#include "solve/pattern.h"

/* The curvature correction couples a height to two faces beyond its own. In 3D that reach would take ten
 * times the colours, so the small terms there are left for GMRES to correct. */
static inline int colouring_height_reach(const Domain *domain)
{
    return domain->mesh.dim == 2 ? 2 : 0;
}

typedef struct {
    int node_count, count;
    int *nodes;   /* [count]: those that are in no colour yet */
    long *starts; /* [node_count + 1]: where each node's reach begins */
    int *reach;
    /* [node_count]: the node of the present colour that reaches each node, or -1. That node owns itself. */
    int *owners;
} Colouring;

/* The pattern in which two periodic masters are coupled if they share a cell. The caller clears it. */
Pattern colouring_node_pattern(const Domain *domain);

/* Colours all the nodes, or only the surface's. Their reach extends by `faces` along the surface. */
Colouring colouring_start(const Domain *domain, bool only_surface, int faces);
/* Sets `owners` for the next colour, greedily. Returns false when every node has had its colour. */
bool colouring_next(Colouring *colouring);
void colouring_clear(Colouring *colouring);

#endif
