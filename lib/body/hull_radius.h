/* The length scale of a body, by which its rotations are compared with its translations. */
#ifndef FLOTSAM_BODY_HULL_RADIUS_H
#define FLOTSAM_BODY_HULL_RADIUS_H

#include "domain/domain.h"

/* The distance from `centre` [dim] to the farthest node of the body's hull. */
double hull_radius(const Domain *domain, int body, const double *centre);

#endif
