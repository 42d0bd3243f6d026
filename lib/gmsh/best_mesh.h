/* Tries several ways of meshing a region and keeps the best result, since any one way may leave a poor
 * cell. */
#ifndef FLOTSAM_GMSH_BEST_MESH_H
#define FLOTSAM_GMSH_BEST_MESH_H

#include "mesh/mesh.h"

/* Makes the mesh in way number `attempt`. Bad input, or a failure of the system, ends the attempts. */
typedef bool MeshAttempt(const void *context, int attempt, Mesh *mesh, Error *error);

/* A mesh's quality is its least scaled Jacobian. The first valid mesh is kept, and a later one replaces it
 * only if its quality is more than 20% higher. The attempts end once the kept mesh reaches
 * `accepted_quality`. Fails if no mesh is valid. `context` is passed to `make`. The caller releases the
 * mesh. */
bool best_mesh(MeshAttempt *make, const void *context, int attempts, double accepted_quality, Mesh *mesh,
               Error *error);

#endif
