/* Makes an interpolated velocity free of divergence on its new mesh. What the interpolation left would
 * otherwise be taken out in one step, by a pressure of order 1 / step: a kick in the load. */
#ifndef FLOTSAM_REMAP_PROJECT_H
#define FLOTSAM_REMAP_PROJECT_H

#include "domain/domain.h"

typedef struct Projection Projection;

/* It borrows the domain. */
Projection *projection_new(const Domain *domain);
void projection_free(Projection *projection);

/* With the domain's cells at `nodes`, finds the nearest such velocity in kinetic energy that has the same
 * values on all but open sides and surfaces. Both arrays are [node_count][dim]. It is then scaled down toward
 * a projection_square of `most`, as a boundary layer that neither mesh resolves may gain energy. */
bool projection_apply(Projection *projection, double *nodes, double most, double *velocity, Error *error);

/* The integral of v.v. */
double projection_square(const Mesh *mesh, const double *velocity);

#endif
