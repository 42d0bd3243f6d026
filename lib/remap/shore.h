/* Where a surface ends on a sloping or curved wall, the wall's nodes slide up and down it with the waterline.
 * Each goes along its own osculating circle, which is exact for straight and round walls, and also carries
 * the wall on above the mesh's edge. */
#ifndef FLOTSAM_REMAP_SHORE_H
#define FLOTSAM_REMAP_SHORE_H

#include "remap/layout.h"

typedef struct Shore Shore;

/* It borrows the layout. *shore is left NULL if the surface has no such end. */
bool shore_new(Shore **shore, const Layout *layout, const Domain *domain, Error *error);
void shore_free(Shore *shore);

/* `shift` [node_count][dim] comes with the surface's rise, and gains the displacement of those walls' nodes.
 */
bool shore_slide(Shore *shore, double *shift, Error *error);

#endif
