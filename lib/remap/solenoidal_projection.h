/* The L2 (Helmholtz) projection of an interpolated velocity on the discretely divergence-free fields of a
 * new mesh. Without it, the next step would remove the interpolation's divergence with a pressure of order
 * 1 / dt, which would put a spike in the loads. */
#ifndef FLOTSAM_REMAP_SOLENOIDAL_PROJECTION_H
#define FLOTSAM_REMAP_SOLENOIDAL_PROJECTION_H

#include "domain/domain.h"

typedef struct SolenoidalProjection SolenoidalProjection;

/* The result borrows the domain. */
SolenoidalProjection *solenoidal_projection_new(const Domain *domain);
void solenoidal_projection_free(SolenoidalProjection *projection);

/* Replaces `velocity` by the divergence-free field that is nearest in the L2 norm, and has the same values
 * on all sides but the open, periodic and free-surface ones. The domain's cells are taken at `nodes`. Both
 * arrays are [node_count][dim].
 *
 * Interpolation can add energy to a boundary layer that neither mesh resolves. So if the integral of v.v
 * then exceeds `max_square`, the field is scaled down toward that value, by at most 2%. */
bool solenoidal_projection_apply(SolenoidalProjection *projection, double *nodes, double max_square,
                                 double *velocity, Error *error);

/* The integral of v.v over the mesh. */
double integrate_velocity_square(const Mesh *mesh, const double *velocity);

#endif
