/* How the mesh follows the surface: each column of fluid stretches nearly evenly, as if along a spine. */
#ifndef FLOTSAM_REMAP_LIFT_H
#define FLOTSAM_REMAP_LIFT_H

#include "remap/layout.h"

typedef struct Lift Lift;

/* It borrows the layout. NULL on failure. */
Lift *lift_new(const Layout *layout, const Domain *domain, Error *error);
void lift_free(Lift *lift);

/* Adds the displacement for these heights to `nodes`. */
bool lift_move(Lift *lift, const Domain *domain, const double *heights, double *nodes, Error *error);

#endif
