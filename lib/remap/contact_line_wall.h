/* Where a surface ends on a sloping or curved wall, the wall's nodes slide up and down it with the waterline.
 * Each goes along its own osculating circle, which is exact for straight and round walls, and also carries
 * the wall on above the mesh's edge. */
#ifndef FLOTSAM_REMAP_CONTACT_LINE_WALL_H
#define FLOTSAM_REMAP_CONTACT_LINE_WALL_H

#include "remap/reference_mesh.h"

typedef struct WallContactLine WallContactLine;

/* It borrows the layout. *shore is left NULL if the surface has no such end. */
bool wall_contact_line_new(WallContactLine **shore, const ReferenceMesh *layout, const Domain *domain,
                           Error *error);
void wall_contact_line_free(WallContactLine *shore);

/* `shift` [node_count][dim] comes with the surface's rise, and gains the displacement of those walls' nodes.
 */
bool wall_contact_line_slide(WallContactLine *shore, double *shift, Error *error);

#endif
