/* Where the nodes are for given poses, heights and time: a smooth function of those and of the mesh as it was
 * last built, with no memory of the way there. It is the sum of following the bodies, of the surface's lift
 * and of the case's own `motion`. */
#ifndef FLOTSAM_REMAP_MESH_MOTION_H
#define FLOTSAM_REMAP_MESH_MOTION_H

#include "remap/contact_line_hull_2d.h"

typedef struct MeshMotion MeshMotion;

/* For the domain's cells, built with these nodes and poses, which it copies. NULL on failure. */
MeshMotion *mesh_motion_new(const Domain *domain, const double *nodes, const double *poses, Error *error);
void mesh_motion_free(MeshMotion *motion);

const ReferenceMesh *mesh_motion_reference(const MeshMotion *motion);
/* NULL unless a body floats in a plane mesh. */
const HullContactLines2d *mesh_motion_contact_lines(const MeshMotion *motion);

/* Fills nodes [node_count][dim]. It does not look for inverted cells. */
bool mesh_motion_place(MeshMotion *motion, const Domain *domain, const Placement *placement, double *nodes,
                       Error *error);

#endif
