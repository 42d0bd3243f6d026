/* Spreads a scalar from the nodes that hold it over the rest, by a diffusion whose factors are kept.
 * Periodic partners get one value. */
#ifndef FLOTSAM_REMAP_SPREAD_H
#define FLOTSAM_REMAP_SPREAD_H

#include "mesh/mesh.h"

typedef enum {
    SPREAD_CELLS,   /* on the quadratic element */
    SPREAD_CORNERS, /* linearly between corners: far cheaper, and it bends no edge */
    SPREAD_FACES    /* along the boundary alone */
} SpreadKind;

typedef struct {
    SpreadKind kind;
    const int *master;       /* [node_count], as in a Domain */
    const bool *held;        /* [node_count]; partners alike */
    const double *stiffness; /* for each cell or face, or NULL for ones */
    double upright;          /* added to the stiffness along the last coordinate */
} Diffusion;

typedef struct Spread Spread;

/* It borrows nothing. NULL on failure. */
Spread *spread_new(const Mesh *mesh, const Diffusion *diffusion, Error *error);
void spread_free(Spread *spread);

/* Node n's value is values[n * stride]. Reads the held ones and writes the others. */
void spread_apply(Spread *spread, const Mesh *mesh, int stride, double *values);

#endif
