/* A cheap projection of velocities on the discretely divergence-free fields of a mesh. It is orthogonal in
 * the norm of a lumped mass matrix, so it needs only a system for the pressure. */
#ifndef FLOTSAM_SOLVE_LUMPED_PROJECTION_H
#define FLOTSAM_SOLVE_LUMPED_PROJECTION_H

#include "mesh/mesh.h"

/* Changes each level's velocity by P M^-1 B^T lambda so that B v = 0, where B is the divergence and M the
 * lumped mass on the mesh's cells at that level's nodes. `nodes` and `velocities` are
 * [level_count][node_count][dim], and the nodes are only read. `projectors` [node_count][dim][dim] holds P,
 * the orthogonal projector on each node's free directions.
 *
 * If no face of a piece of the mesh is free to move along its normal, the net flux through that piece's
 * boundary cannot change, and is left as a uniform divergence. Only the first level's mesh must have no
 * inverted cell. `master` [node_count] joins periodic sides, and may be NULL. */
bool lumped_projection(const Mesh *mesh, const int *master, const double *projectors, int level_count,
                       double *nodes, double *velocities, Error *error);

#endif
