/* The places at which a body is near a wall or another body, for Coulomb contact. The distances are between
 * the true shapes (case/contact_rules.h), and across periodic sides.
 *
 * Circles and spheres are exact. Any other body is taken as its meshed hull, thickened by its set-back. That
 * is exact on a flat side, and rounds the corners, except where a polygon meets a wall. */
#ifndef FLOTSAM_BODY_PROXIMITY_H
#define FLOTSAM_BODY_PROXIMITY_H

#include "body/gaps.h"

typedef struct {
    Gap gap;         /* its width is negative if the shapes overlap, and its first body is the greater */
    double image[3]; /* the periodic translation that brings the second solid next to the first */
    int side;        /* the wall's, or NO_SIDE for a second body */
} Nearness;

typedef struct Proximity Proximity;

/* The domain is borrowed, and its mesh must fit `mesh_poses` [body_count][POSE_SIZE]. NULL on failure. */
Proximity *proximity_new(const Domain *domain, const Frame *frame, const double *mesh_poses, Error *error);
void proximity_free(Proximity *proximity);

/* The greatest distance of a body's surface from its centre. */
double proximity_radius(const Proximity *proximity, int body);

/* Returns the *count places at which the distance is less than the sum of the two bodies' `reaches`
 * [body_count], or than twice a body's own beside a wall. They are in ascending order of their pairs of
 * bodies. The caller frees them. */
Nearness *proximity_find(Proximity *proximity, const double *poses, const double *reaches, int *count);

#endif
