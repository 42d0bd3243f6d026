/* Finds the place on the surface that is plumb over or under a point. */
#ifndef FLOTSAM_REMAP_VERTICAL_PROJECTION_H
#define FLOTSAM_REMAP_VERTICAL_PROJECTION_H

#include "domain/domain.h"

/* A place on a surface, as the weights of the surface's nodes. */
typedef struct {
    int index[MOST_FACE_NODES]; /* into surface.height */
    double weight[MOST_FACE_NODES];
    bool plumb; /* if not, the surface does not reach over the point, and this is its nearest place */
} SurfacePlace;

typedef struct VerticalProjection VerticalProjection;

/* For the domain's cells at mesh->nodes. It borrows both, and serves until a node moves. */
VerticalProjection *vertical_projection_new(const Domain *domain, const Mesh *mesh);
void vertical_projection_free(VerticalProjection *plumb);

SurfacePlace vertical_projection_locate(const VerticalProjection *plumb, const double *x);
/* A field of the surface at that place. Node s's value is values[s * stride]. */
double surface_place_value(const SurfacePlace *place, const double *values, long stride);

#endif
