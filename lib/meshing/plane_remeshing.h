/* Remeshing in 2D during a run: makes a new mesh of the region that a distorted mesh covers. */
#ifndef FLOTSAM_MESHING_PLANE_REMESHING_H
#define FLOTSAM_MESHING_PLANE_REMESHING_H

#include "mesh/mesh.h"

/* Puts the new mesh in `new_frame`, as mesh_store does, with the same `sides` as the old one.
 *
 * Hulls, free surfaces and periodic sides keep their curves and their nodes, bit for bit. One of their faces
 * is bisected only to give an even number between two corners, or as gap_refinement.h requires. Other sides
 * keep their curves and corners, but gain and lose faces as bodies approach and leave.
 *
 * If the sizes of the cells came from the user's own mesh, the first remeshing records those of `old_mesh` in
 * `new_frame`, as `remap.sizes` [m][3]. Later ones copy that array from `frame`, so that the sizes do not
 * change gradually from one remeshing to the next. */
bool remesh_plane(const Case *setup, const Mesh *old_mesh, const Frame *frame, Frame *new_frame,
                  Error *error);

/* As remesh_plane, for a mesh that repeats with this `period` [2] and whose periodic sides have moved. If
 * `cut` is not NULL, its faces bound the new region, and its periodic sides are divided anew. */
bool remesh_periodic_plane(const Case *setup, const Mesh *old_mesh, const double *period, const Mesh *cut,
                           const Frame *frame, Frame *new_frame, Error *error);

#endif
