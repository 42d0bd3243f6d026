/* Periodic boundary conditions. Two periodic faces are partners if their normals are opposite, and a
 * translation takes each node of the first to a node of the second. They may be in one side or in two. Of the
 * nodes that are so identified, the one with the lowest number is the master, and the others use its
 * unknowns. */
#ifndef FLOTSAM_DOMAIN_PERIODIC_H
#define FLOTSAM_DOMAIN_PERIODIC_H

#include "mesh/mesh.h"

/* The caller provides both arrays. */
typedef struct {
    int *master; /* [node_count]: each node's master, which is the node itself away from periodic sides */
    int period_count;
    double (*periods)[3]; /* [3]: the translation between each of the first `period_count` pairs of sides */
} PeriodicPairing;

/* `sections` [side_count] gives each side's [boundary] section, or NULL. Fails if a periodic side has no
 * partner. */
bool periodic_pair(const Case *setup, const Mesh *mesh, const BoundarySection *const *sections,
                   PeriodicPairing *pairing, Error *error);

#endif
