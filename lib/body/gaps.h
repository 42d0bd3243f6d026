/* Contact detection: finds the narrow gaps between a body's hull and the walls or other hulls, in the mesh as
 * it now lies. A gap is reported at each local minimum of the distance over the hull. One is also reported at
 * each node on a corner or edge of the hull, so that a flat bottom rests on both of its ends. */
#ifndef FLOTSAM_BODY_GAPS_H
#define FLOTSAM_BODY_GAPS_H

#include "domain/domain.h"

typedef struct {
    int bodies[2]; /* the second is NO_BODY for a wall */
    double width;
    double point[3];  /* on the first body's hull */
    double normal[3]; /* the unit vector from the second body's closest point to `point` */
} Gap;

/* The mean width of the faces of a body's hull. */
double gaps_face_size(const Domain *domain, int body);

/* Returns the *count gaps beside one body that are narrower than `range`. The caller frees them. */
Gap *gaps_find(const Domain *domain, int body, double range, int *count);

#endif
