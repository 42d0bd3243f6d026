/* Moves the nodes of hulls that pierce the free surface of a 3D mesh. Each contact-line node slides on the
 * body's exact shape, in the direction of steepest ascent or along a crease, until it is at the surface's
 * height. The hull's other nodes slide by the harmonic extension of that motion over the hull. */
#ifndef FLOTSAM_REMAP_CONTACT_LINE_HULL_3D_H
#define FLOTSAM_REMAP_CONTACT_LINE_HULL_3D_H

#include "remap/reference_mesh.h"

typedef struct HullContactLines3d HullContactLines3d;

/* The result borrows the reference mesh. Returns NULL on failure. */
HullContactLines3d *hull_contact_lines_3d_new(const ReferenceMesh *reference, const Domain *domain,
                                              Error *error);
void hull_contact_lines_3d_free(HullContactLines3d *contact_lines);

/* Sets the positions of the floating hulls' nodes in `nodes` [node_count][3], which must be zero on entry. */
bool hull_contact_lines_3d_place(HullContactLines3d *contact_lines, const Domain *domain,
                                 const Placement *placement, double *nodes, Error *error);

#endif
