/* The volume and the moments of the solid that a body occupies, from the mesh's faces on its hull or from the
 * case's shape. */
#ifndef FLOTSAM_BODY_MOMENTS_H
#define FLOTSAM_BODY_MOMENTS_H

#include "domain/domain.h"
#include "fem/volume_moments.h"

/* Integrates over the meshed hull if that encloses the body, and otherwise over the body's shape or else its
 * outline. The volume is not positive if none of them gives a solid. */
bool moments_find(const Domain *domain, int body, const double *pose, Moments *moments, Error *error);

/* Integrates over the body's loops in solid.outline. The volume is zero if it has none. */
Moments moments_of_outline(const Domain *domain, int body, const double *pose);

/* The centroid of the solid that the meshed hull encloses, or of the hull's area if the hull is open. */
void moments_centroid(const Domain *domain, int body, double centre[3]);

#endif
