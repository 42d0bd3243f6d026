/* The hulls that pierce the surface in 3D, where a waterline is a girdle of nodes. Each goes straight uphill
 * on the true shape, or along its edge, to the surface's height. The hull's other nodes slide after them. */
#ifndef FLOTSAM_REMAP_GIRDLE_H
#define FLOTSAM_REMAP_GIRDLE_H

#include "remap/layout.h"

typedef struct Girdles Girdles;

/* It borrows the layout. NULL on failure. */
Girdles *girdles_new(const Layout *layout, const Domain *domain, Error *error);
void girdles_free(Girdles *girdles);

/* Sets the positions of those hulls' nodes in `nodes`, which comes zeroed. */
bool girdles_place(Girdles *girdles, const Domain *domain, const Placement *placement, double *nodes,
                   Error *error);

#endif
