/* An approximate inverse of the pressure's Schur complement S = -B A^-1 B':
 *
 *     S^-1 ~ -(viscosity M^-1 + L^-1 + L^-1 F' C F L^-1),      F = D^-1 B',   L = B F.
 *
 * D is the lumped velocity mass matrix times impedance / length = density (1 / time step + speed / length),
 * so L is a scaled pressure Laplacian. C = (A - A') / 2 is the skew-symmetric part of A, its convection.
 *
 * The first two terms are the preconditioner of Cahouet and Chabard (Int. J. Numer. Methods Fluids 8, 1988).
 * The third is the least-squares commutator (Elman, Howle, Shadid, Shuttleworth and Tuminaro, SIAM J. Sci.
 * Comput. 27, 2006) applied to C alone, and is used only in steady solves. Creeping flow has only the first
 * term. */
#ifndef FLOTSAM_CLUSTER_SCHUR_H
#define FLOTSAM_CLUSTER_SCHUR_H

#include "cluster/operator.h"

#include <petscpc.h>

/* Makes `shell` apply this approximation. The three matrices are A, B and B'. */
PetscErrorCode schur_set(const Operator *op, Mat momentum, Mat divergence, Mat gradient, PC shell);

#endif
