/* The hulls that pierce the surface in 3D, where a waterline is a girdle of nodes. Each goes straight uphill
 * on the true shape, or along its edge, to the surface's height. The hull's other nodes slide after them. */
#ifndef FLOTSAM_REMAP_CONTACT_LINE_HULL_3D_H
#define FLOTSAM_REMAP_CONTACT_LINE_HULL_3D_H

#include "remap/reference_mesh.h"

typedef struct HullContactLines3d HullContactLines3d;

/* It borrows the layout. NULL on failure. */
HullContactLines3d *hull_contact_lines_3d_new(const ReferenceMesh *layout, const Domain *domain,
                                              Error *error);
void hull_contact_lines_3d_free(HullContactLines3d *girdles);

/* Sets the positions of those hulls' nodes in `nodes`, which comes zeroed. */
bool hull_contact_lines_3d_place(HullContactLines3d *girdles, const Domain *domain,
                                 const Placement *placement, double *nodes, Error *error);

#endif
