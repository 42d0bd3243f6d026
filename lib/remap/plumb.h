/* Finds the place on the surface that is plumb over or under a point. */
#ifndef FLOTSAM_REMAP_PLUMB_H
#define FLOTSAM_REMAP_PLUMB_H

#include "domain/domain.h"

/* A place on a surface, as the weights of the surface's nodes. */
typedef struct {
    int index[MOST_FACE_NODES]; /* into surface.height */
    double weight[MOST_FACE_NODES];
    bool plumb; /* if not, the surface does not reach over the point, and this is its nearest place */
} SurfacePlace;

typedef struct Plumb Plumb;

/* For the domain's cells at mesh->nodes. It borrows both, and serves until a node moves. */
Plumb *plumb_new(const Domain *domain, const Mesh *mesh);
void plumb_free(Plumb *plumb);

SurfacePlace plumb_place(const Plumb *plumb, const double *x);
/* A field of the surface at that place. Node s's value is values[s * stride]. */
double plumb_value(const SurfacePlace *place, const double *values, long stride);

#endif
