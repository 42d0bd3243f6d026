/* The eigenvalues of a steady state: the rates s for which a disturbance y exp(s t) satisfies (J + s M) y =
 * 0.
 *
 * ARPACK finds the largest eigenvalues 1 / (s - shift) of the operator A = -(J + shift M)^-1 M. The pressure,
 * the boundary conditions and the volume are constraints, with no rate, so their eigenvalues are infinite and
 * A maps them to zero. The mesh has no unknowns of its own. */
#ifndef FLOTSAM_LINEAR_EIGENVALUES_H
#define FLOTSAM_LINEAR_EIGENVALUES_H

#include "linear/linearised.h"

typedef struct {
    double complex value; /* growth + i omega, with omega >= 0: the conjugate is an eigenvalue too */
    double residual;      /* |A y - y / (s - shift)| / |A y|, from a solve of its own */
    double complex *mode; /* y, [system->size] */
} Eigenpair;

/* Start from {0}, and release with eigenpairs_clear. */
typedef struct {
    int count;
    Eigenpair *pairs; /* nearest first */
} Eigenpairs;

/* Finds the `wanted` eigenvalues that are nearest to i `frequency`. It may find fewer, but fails if it finds
 * none. `poll` is called between solves, and may end the search by failing. */
bool eigen_solve(Linearised *linear, int wanted, double frequency, bool (*poll)(Error *), Eigenpairs *found,
                 Error *error);
void eigenpairs_clear(Eigenpairs *found);

/* A state that topples has a real eigenvalue far to the right, which water's many slow eddies hide from a
 * search near zero. This appends one such eigenvalue to `found`, if an odd number of them are missing from
 * it. */
bool eigen_add_divergence(Linearised *linear, bool (*poll)(Error *), Eigenpairs *found, Error *error);

/* The eigenvalue with the greatest growth for a rank of 0, the next for 1, and so on; or NAN if there is
 * none. */
double complex eigen_leading(const Eigenpairs *found, int rank);
/* Whether the eigenvalue's growth is positive by more than its error. */
bool eigen_is_unstable(const Coupled *system, double complex value);

#endif
