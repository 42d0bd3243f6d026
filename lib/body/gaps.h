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
    /* How far the closest point moves as one outline rolls on the other by a radian. It is 0 at a corner, and
     * between the mesh's faces. */
    double rolling_radius;
} Gap;

/* The distance at which a body rests on another solid: its `gap`, or else a fraction of the mean width of its
 * hull's faces. With a surface of any shape, those are the faces that it would have if it were all wet. */
double gaps_resting_on_this_mesh(const Domain *domain, int body);
/* That distance as it was at the start of the run. It is 0 for NO_BODY. */
double gaps_resting(const Domain *domain, const Frame *frame, int body);

/* Returns the *count gaps beside one body that are narrower than `range`. The caller frees them. */
Gap *gaps_find(const Domain *domain, int body, double range, int *count);

#endif
