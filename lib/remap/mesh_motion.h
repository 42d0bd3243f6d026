/* The ALE mesh motion: the positions of the nodes for given body poses, surface heights and time. The
 * positions are a smooth function of those and of the reference mesh, and do not depend on the path taken.
 * The displacement is the sum of three parts: that due to submerged bodies (body_motion.h, or
 * wedges/wedges.h), that due to the free surface and floating bodies (surface_motion.h), and the case's
 * prescribed `motion`. */
#ifndef FLOTSAM_REMAP_MESH_MOTION_H
#define FLOTSAM_REMAP_MESH_MOTION_H

#include "remap/contact_line_hull_2d.h"

typedef struct MeshMotion MeshMotion;

/* The reference mesh has the domain's cells, with `nodes` [node_count][dim] and `poses`
 * [body_count][POSE_SIZE], which are copied. Returns NULL on failure. */
MeshMotion *mesh_motion_new(const Domain *domain, const double *nodes, const double *poses, Error *error);
void mesh_motion_free(MeshMotion *motion);

const ReferenceMesh *mesh_motion_reference(const MeshMotion *motion);
/* Returns NULL unless a body floats in a 2D mesh. */
const HullContactLines2d *mesh_motion_contact_lines(const MeshMotion *motion);

/* Fills `nodes` [node_count][dim]. The caller must check for inverted cells. */
bool mesh_motion_place(MeshMotion *motion, const Domain *domain, const Placement *placement, double *nodes,
                       Error *error);

#endif
