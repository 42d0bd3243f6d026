/* Reads the fields of one mesh at the nodes of another that covers the same fluid. */
#ifndef FLOTSAM_REMAP_CARRY_H
#define FLOTSAM_REMAP_CARRY_H

#include "domain/domain.h"

/* Both are as in a frame. Either may be NULL. */
typedef struct {
    double *velocity, *pressure;
} Fields;

void carry_fields(const Mesh *from, const Fields *known, const Mesh *to, const Fields *wanted);

/* A place on a surface, as the weights of the surface's nodes. */
typedef struct {
    int index[MOST_FACE_NODES]; /* into surface.height */
    double weight[MOST_FACE_NODES];
} SurfacePlace;

/* The place over or under x, or the nearest to that, with the domain's cells at mesh->nodes. */
SurfacePlace surface_place(const Domain *domain, const Mesh *mesh, const double *x);
/* Node s's value is values[s * stride]. */
double surface_value(const SurfacePlace *place, const double *values, long stride);

#endif
