/* Moves the contact line where the free surface ends on a sloping or curved wall, and slides the wall's
 * nodes with it. Each node moves along the wall's osculating circle in the uphill direction. That is exact
 * for straight and circular walls, and extrapolates the wall above the edge of the reference mesh. */
#ifndef FLOTSAM_REMAP_CONTACT_LINE_WALL_H
#define FLOTSAM_REMAP_CONTACT_LINE_WALL_H

#include "remap/reference_mesh.h"

typedef struct WallContactLine WallContactLine;

/* The result borrows the reference mesh. *contact_line is set to NULL if the surface meets no such wall. */
bool wall_contact_line_new(WallContactLine **contact_line, const ReferenceMesh *reference,
                           const Domain *domain, Error *error);
void wall_contact_line_free(WallContactLine *contact_line);

/* On entry `displacement` [node_count][dim] holds the rise of the surface's nodes. Sets the displacement
 * of the sliding wall nodes in it. */
bool wall_contact_line_slide(WallContactLine *contact_line, double *displacement, Error *error);

#endif
