/* The method of spines, for a mesh that lies wholly under its free surface. Each node rises by a fixed
 * fraction of the rise of the surface directly above it. That costs a few operations for each node,
 * whereas a harmonic extension costs a linear solve. */
#ifndef FLOTSAM_REMAP_SPINES_H
#define FLOTSAM_REMAP_SPINES_H

#include "remap/reference_mesh.h"

typedef struct Spines Spines;

/* `fractions` is [node_count]. Returns NULL if some node has no surface above it. */
Spines *spines_new(const ReferenceMesh *reference, const Domain *domain, const double *fractions);
void spines_free(Spines *spines);

/* Adds to `nodes` [node_count][dim] the displacement for the surface's `rise` [surface_count]. */
void spines_displace(const Spines *spines, const Mesh *mesh, const double *rise, double *nodes);

#endif
