/* A mesher may leave a poor cell, so a mesh is tried in several ways. */
#ifndef FLOTSAM_GMSH_BEST_MESH_H
#define FLOTSAM_GMSH_BEST_MESH_H

#include "mesh/mesh.h"

/* Makes the mesh in way number `attempt`. Bad input ends the attempts. */
typedef bool MeshAttempt(const void *context, int attempt, Mesh *mesh, Error *error);

/* The first sound mesh whose least scaled Jacobian is `good`, or else the best. The caller releases it. */
bool best_mesh(MeshAttempt *make, const void *context, int attempts, double accepted_quality, Mesh *mesh,
               Error *error);

#endif
