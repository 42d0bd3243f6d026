/* The free surface's equations, assembled from its faces' kinematic conditions. */
#ifndef FLOTSAM_SURFACE_SURFACE_SYSTEM_H
#define FLOTSAM_SURFACE_SURFACE_SYSTEM_H

#include "domain/domain.h"

bool surface_residual(const Domain *domain, const Frame *frame, double *residual, Error *error);
bool surface_implied_rates(const Domain *domain, const Frame *frame, double *rates, Error *error);

#endif
