/* Meshing anew, in mid-run, the plane region that a worn mesh covers. */
#ifndef FLOTSAM_MESHING_PLANE_REMESHING_H
#define FLOTSAM_MESHING_PLANE_REMESHING_H

#include "mesh/mesh.h"

/* Puts the new mesh in `fresh`, as mesh_store does, with the same `sides`.
 *
 * Hulls, surfaces and periodic sides keep their curves and their nodes, bit for bit. A face of theirs is
 * halved only to make an even count between two corners, or in a very narrow gap. Other sides keep their
 * curve and their corners, but gain and lose faces as bodies come and go.
 *
 * Where the sizes of cells came from the user's own mesh, the first rebuild notes those of `worn` in `fresh`,
 * as `remap.sizes` [m][3]. Later ones take that array over from `frame`, so that sizes cannot drift. */
bool remesh_plane(const Case *setup, const Mesh *old_mesh, const Frame *frame, Frame *new_frame,
                  Error *error);

#endif
