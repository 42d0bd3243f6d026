/* How the mesh follows the bodies that are under water. A node takes a share of each body's shift along each
 * coordinate, and turns about the body's centre by a share of its angle. A share is 1 on that hull and 0
 * where the node may not go. */
#ifndef FLOTSAM_REMAP_FOLLOW_H
#define FLOTSAM_REMAP_FOLLOW_H

#include "remap/layout.h"

typedef struct Follow Follow;

/* It borrows the layout. */
Follow *follow_new(const Layout *layout, const Domain *domain);
void follow_free(Follow *follow);

/* Adds the displacement for these poses to `nodes`. */
bool follow_move(Follow *follow, const double *poses, double *nodes, Error *error);

#endif
