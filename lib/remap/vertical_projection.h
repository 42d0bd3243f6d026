/* Vertical projection on the free surface: finds the point of the surface that is directly above or below
 * a given point, and interpolates the surface's fields there. */
#ifndef FLOTSAM_REMAP_VERTICAL_PROJECTION_H
#define FLOTSAM_REMAP_VERTICAL_PROJECTION_H

#include "domain/domain.h"

/* A point of the free surface, as interpolation weights on the nodes of one face. */
typedef struct {
    int index[MOST_FACE_NODES]; /* into surface.height */
    double weight[MOST_FACE_NODES];
    bool exact; /* if false, the surface does not cover the point, and this is the nearest location */
} SurfaceLocation;

typedef struct VerticalProjection VerticalProjection;

/* `mesh` has the domain's cells, at any positions. The result borrows both, and is valid until a node
 * moves. */
VerticalProjection *vertical_projection_new(const Domain *domain, const Mesh *mesh);
void vertical_projection_free(VerticalProjection *projection);

SurfaceLocation vertical_projection_locate(const VerticalProjection *projection, const double *x);
/* Interpolates a field of the surface. The value at the surface's node s is values[s * stride]. */
double surface_location_value(const SurfaceLocation *location, const double *values, long stride);

#endif
