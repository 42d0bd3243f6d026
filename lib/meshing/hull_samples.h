/* Points that cover a body's hull, from which its distance to a wall or to another body is estimated. */
#ifndef FLOTSAM_MESHING_HULL_SAMPLES_H
#define FLOTSAM_MESHING_HULL_SAMPLES_H

#include "case/shape.h"

/* The hull is taken as the balls of one radius about the points. A circle or a sphere is its centre and its
 * radius, and any other shape is many points with no radius. */
typedef struct {
    int count;
    double (*points)[3]; /* in the body's axes; the caller frees them */
    double radius;
    double reach;     /* the greatest distance of the hull from the body's centre */
    double thickness; /* its least extent along the body's axes */
} HullSamples;

bool hull_samples_make(HullSamples *samples, const Shape *shape, int dim, Error *error);

#endif
