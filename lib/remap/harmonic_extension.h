/* Harmonic extension of a nodal scalar w (Laplacian smoothing). Given w at the constrained nodes, it
 * solves
 *
 *     div(k grad w) + k_v d2w/dz2 = 0
 *
 * for the other nodes by Galerkin finite elements, where z is the last coordinate. Unconstrained
 * boundaries have zero flux, and periodic partners share one value. The matrix is factored once, so each
 * extension costs one pair of triangular solves. */
#ifndef FLOTSAM_REMAP_HARMONIC_EXTENSION_H
#define FLOTSAM_REMAP_HARMONIC_EXTENSION_H

#include "mesh/mesh.h"

typedef enum {
    EXTEND_OVER_CELLS,   /* with the Q2 element */
    EXTEND_OVER_CORNERS, /* with the Q1 element on the cells' corners: far cheaper, and it bends no edge */
    EXTEND_OVER_FACES    /* on the boundary faces only, with the surface gradient */
} ExtensionKind;

typedef struct {
    ExtensionKind kind;
    const int *master;         /* [node_count]: each node's periodic master, as in a Domain */
    const bool *constrained;   /* [node_count]: the Dirichlet nodes; periodic partners must agree */
    const double *stiffness;   /* k: [cell_count], or [face_count] over faces; NULL for k = 1 */
    double vertical_stiffness; /* k_v */
} ExtensionProblem;

typedef struct HarmonicExtension HarmonicExtension;

/* Assembles and factors the matrix. Keeps no pointer to the arguments. Returns NULL on failure. */
HarmonicExtension *harmonic_extension_new(const Mesh *mesh, const ExtensionProblem *problem, Error *error);
void harmonic_extension_free(HarmonicExtension *extension);

/* Reads the values at the constrained nodes, and writes those at all other nodes. Node n's value is
 * values[n * stride]. */
void harmonic_extension_apply(HarmonicExtension *extension, const Mesh *mesh, int stride, double *values);

#endif
