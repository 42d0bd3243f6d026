/* How the mesh follows the surface, and the hulls that float in it. Each column of fluid stretches nearly
 * evenly, as if along a spine. Nodes go sideways, those of the surface too, only as a shore or a hull drags
 * them. */
#ifndef FLOTSAM_REMAP_LIFT_H
#define FLOTSAM_REMAP_LIFT_H

#include "remap/layout.h"

typedef struct Lift Lift;

/* It borrows the layout. NULL on failure. */
Lift *lift_new(const Layout *layout, const Domain *domain, Error *error);
void lift_free(Lift *lift);

/* Adds the displacement for these heights to `nodes`. `hulls` [node_count][dim] has the places of the
 * floating hulls' nodes, or is NULL if there are none. */
bool lift_move(Lift *lift, const Domain *domain, const double *heights, const double *hulls, double *nodes,
               Error *error);

#endif
