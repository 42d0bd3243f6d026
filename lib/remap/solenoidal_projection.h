/* Makes an interpolated velocity free of divergence on its new mesh. What the interpolation left would
 * otherwise be taken out in one step, by a pressure of order 1 / step: a kick in the load. */
#ifndef FLOTSAM_REMAP_SOLENOIDAL_PROJECTION_H
#define FLOTSAM_REMAP_SOLENOIDAL_PROJECTION_H

#include "domain/domain.h"

typedef struct SolenoidalProjection SolenoidalProjection;

/* It borrows the domain. */
SolenoidalProjection *solenoidal_projection_new(const Domain *domain);
void solenoidal_projection_free(SolenoidalProjection *projection);

/* With the domain's cells at `nodes`, finds the nearest such velocity in kinetic energy that has the same
 * values on all but open sides and surfaces. Both arrays are [node_count][dim]. It is then scaled down toward
 * a integrate_velocity_square of `most`, as a boundary layer that neither mesh resolves may gain energy. */
bool solenoidal_projection_apply(SolenoidalProjection *projection, double *nodes, double most,
                                 double *velocity, Error *error);

/* The integral of v.v. */
double integrate_velocity_square(const Mesh *mesh, const double *velocity);

#endif
