/* The events that a surface which is a height cannot hold, in the user's words. Each returns false. */
#ifndef FLOTSAM_DOMAIN_TOPOLOGY_CHANGE_H
#define FLOTSAM_DOMAIN_TOPOLOGY_CHANGE_H

#include "domain/domain.h"

/* A waterline at `place` has run off its hull: over the top, or else off the bottom. */
bool fail_hull_leaves_surface(const Domain *domain, int body, bool flooded, const double *place,
                              Error *error);
/* The surface has come down to the side of this role. */
bool fail_surface_meets_solid(const Domain *domain, const SideRole *role, const double *place, Error *error);
/* The surface has grown upright. Beside a body that has no waterline, it is draining off that body. */
bool fail_surface_overturns(const Domain *domain, const double *place, Error *error);

#endif
