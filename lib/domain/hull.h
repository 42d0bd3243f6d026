/* Measures of a body's hull: its radius, and whether a rotation changes it. The hull is the part that the
 * mesh has or, with a surface of any shape, the body's whole outline, wet or dry. */
#ifndef FLOTSAM_DOMAIN_HULL_H
#define FLOTSAM_DOMAIN_HULL_H

#include "domain/domain.h"

/* The distance from `centre` [dim] to the farthest node of the body's hull. It is the length by which the
 * body's rotations are compared with its translations. */
double hull_radius(const Domain *domain, int body, const double *centre);
/* Whether the hull is a circle or a sphere about `centre`. The mesh does not rotate with such a hull. */
bool hull_is_round(const Domain *domain, int body, const double *centre);

#endif
