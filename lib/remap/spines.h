/* The lift of a mesh that lies wholly under its surface: each node takes a fixed share of the rise that is
 * plumb over it. That costs a few operations a node, where a diffusion costs a solve. */
#ifndef FLOTSAM_REMAP_SPINES_H
#define FLOTSAM_REMAP_SPINES_H

#include "remap/reference_mesh.h"

typedef struct Spines Spines;

/* `shares` is [node_count]. NULL if some node has no surface over it. */
Spines *spines_new(const ReferenceMesh *layout, const Domain *domain, const double *shares);
void spines_free(Spines *spines);

/* Adds the lift for a rise [surface_count] to nodes [node_count][dim]. */
void spines_displace(const Spines *spines, const Mesh *mesh, const double *rise, double *nodes);

#endif
