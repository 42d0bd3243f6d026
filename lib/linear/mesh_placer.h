/* The mesh's nodes as a smooth function of the poses and heights, for either kind of surface. Under a surface
 * of heights, or none, this is remap/mesh_motion.h. Under a tracked surface it is the motion of
 * tracking/tracked_motion.h, from the mesh that the frame had when the placer was made. */
#ifndef FLOTSAM_LINEAR_MESH_PLACER_H
#define FLOTSAM_LINEAR_MESH_PLACER_H

#include "domain/domain.h"

typedef struct MeshPlacer MeshPlacer;

/* The domain must be loaded from the frame, and both must outlive the placer. A tracked surface first gets
 * new directions, and the heights along them. Returns NULL on failure. */
MeshPlacer *mesh_placer_new(Domain *domain, Frame *frame, Error *error);
void mesh_placer_free(MeshPlacer *placer);

/* Moves the domain's nodes. The caller must check for inverted cells. */
bool mesh_placer_place(MeshPlacer *placer, const double *poses, const double *heights, Error *error);
/* Whether the domain's nodes meet the criterion by which a time step would remesh. */
bool mesh_placer_is_distorted(const MeshPlacer *placer);

#endif
