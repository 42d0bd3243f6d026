/* The size and shape of the solid that a body is: integrals over it, as sums of cones on its boundary. */
#ifndef FLOTSAM_BODY_MOMENTS_H
#define FLOTSAM_BODY_MOMENTS_H

#include "domain/domain.h"

/* Integrals of 1, x and x x' over a solid, with x from an apex and in the body's axes. */
typedef struct {
    int dim, axis;
    double apex[3];        /* in the world */
    double rotation[3][3]; /* from the axes of x to the world's; only a ring needs it */
    double along[3];       /* zero; or for a bar, the unit vector along which the apex is drawn out */
    double volume, first[3], second[3][3];
} Moments;

/* From the meshed hull where that encloses the body, else from its shape. The volume is not positive if
 * neither gives a solid. */
bool moments_find(const Domain *domain, int body, const double *pose, Moments *moments, Error *error);

/* Of the solid that the meshed hull encloses; if there is none, of the hull's area. */
void moments_centroid(const Domain *domain, int body, double centre[3]);

#endif
