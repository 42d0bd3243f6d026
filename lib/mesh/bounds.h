/* Axis-aligned bounding boxes of points that have `dim` coordinates. */
#ifndef FLOTSAM_MESH_BOUNDS_H
#define FLOTSAM_MESH_BOUNDS_H

#include <math.h>

typedef struct {
    double low[3], high[3];
} Bounds;

#define EMPTY_BOUNDS ((Bounds){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

static inline void bounds_add(Bounds *bounds, int dim, const double *x)
{
    for (int i = 0; i < dim; i++) {
        bounds->low[i] = fmin(bounds->low[i], x[i]);
        bounds->high[i] = fmax(bounds->high[i], x[i]);
    }
}

/* The distance from x to the box, which is 0 for a point inside. */
static inline double bounds_distance(const Bounds *bounds, int dim, const double *x)
{
    double sum = 0;
    for (int i = 0; i < dim; i++) {
        const double below = bounds->low[i] - x[i], above = x[i] - bounds->high[i];
        const double excess = below > 0 ? below : above > 0 ? above : 0;
        sum += excess * excess;
    }
    return sqrt(sum);
}

#endif
