/* Products with J + s M, and solves with it, for a complex shift s.
 *
 * The product is exact: the heights' part of it is a difference of the residual with the true mesh motion,
 * and the rest comes from linear/pencil.h. The pencil's own LU factors precondition GMRES. They differ only
 * in how the mesh's interior moves, which changes no more than the points at which the flow is sampled, so a
 * few iterations suffice. */
#ifndef FLOTSAM_LINEAR_LINEARISED_H
#define FLOTSAM_LINEAR_LINEARISED_H

#include "linear/pencil_factors.h"

/* Start from {0}, and release with linearised_clear. It must not be moved. */
typedef struct {
    Coupled *system; /* borrowed */
    Pencil pencil;
    PencilFactors *factors;
    Combination shifted; /* the matrix that was last factored */
    int iterations;      /* of GMRES, in the last solve */
} Linearised;

/* `frequency` is as for pencil_make. It may be called again, after the system has been loaded again. */
bool linearised_make(Linearised *linear, Coupled *system, double frequency, Error *error);
void linearised_clear(Linearised *linear);

/* The vectors are [system->size], and must differ. The rows are the equations' own, even if they are given.
 */
bool linearised_multiply(Linearised *linear, Combination of, const double complex *vector,
                         double complex *product, Error *error);
/* The same with the pencil's own columns for the heights, which is cheaper. */
void linearised_multiply_roughly(const Linearised *linear, Combination of, const double complex *vector,
                                 double complex *product);

bool linearised_factor(Linearised *linear, Combination of, Error *error);
/* Replaces a right side by the solution for the factored matrix, to a relative error of about `tolerance`. */
bool linearised_solve(Linearised *linear, double tolerance, double complex *vector, Error *error);
/* The same for a real right side and a real shift. A tolerance of 1 or more only applies the factors. */
bool linearised_solve_real(Linearised *linear, double tolerance, double *vector, Error *error);

/* The Euclidean norm of a vector over the unknowns' scales. */
double linearised_norm(const Linearised *linear, const double complex *vector);

#endif
