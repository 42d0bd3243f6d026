/* The error messages for changes of topology, which a free surface that is the graph of a height cannot
 * follow. Each function fills the error as FAILURE_TOPOLOGY_CHANGE, and returns false. `place` is a point
 * [dim]. */
#ifndef FLOTSAM_DOMAIN_TOPOLOGY_CHANGE_H
#define FLOTSAM_DOMAIN_TOPOLOGY_CHANGE_H

#include "domain/domain.h"

/* The contact line has run off a hull: over its top if `flooded`, and otherwise off its bottom. */
bool fail_hull_leaves_surface(const Domain *domain, int body, bool flooded, const double *place,
                              Error *error);
/* The surface has come down onto the wall or hull that has this role. */
bool fail_surface_meets_solid(const Domain *domain, const SideRole *role, const double *place, Error *error);
/* The surface has become vertical. Beside a submerged body, this is reported as the body breaking through. */
bool fail_surface_overturns(const Domain *domain, const double *place, Error *error);

#endif
