/* Spreads a scalar from the nodes that hold it over the rest, by a diffusion whose factors are kept.
 * Periodic partners get one value. */
#ifndef FLOTSAM_REMAP_HARMONIC_EXTENSION_H
#define FLOTSAM_REMAP_HARMONIC_EXTENSION_H

#include "mesh/mesh.h"

typedef enum {
    EXTEND_OVER_CELLS,   /* on the quadratic element */
    EXTEND_OVER_CORNERS, /* linearly between corners: far cheaper, and it bends no edge */
    EXTEND_OVER_FACES    /* along the boundary alone */
} ExtensionKind;

typedef struct {
    ExtensionKind kind;
    const int *master;       /* [node_count], as in a Domain */
    const bool *held;        /* [node_count]; partners alike */
    const double *stiffness; /* for each cell or face, or NULL for ones */
    double upright;          /* added to the stiffness along the last coordinate */
} ExtensionProblem;

typedef struct HarmonicExtension HarmonicExtension;

/* It borrows nothing. NULL on failure. */
HarmonicExtension *harmonic_extension_new(const Mesh *mesh, const ExtensionProblem *diffusion, Error *error);
void harmonic_extension_free(HarmonicExtension *spread);

/* Node n's value is values[n * stride]. Reads the held ones and writes the others. */
void harmonic_extension_apply(HarmonicExtension *spread, const Mesh *mesh, int stride, double *values);

#endif
