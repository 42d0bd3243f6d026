/* What stands for the inverse of the pressure's Schur complement, -B A^-1 B':
 *
 *     -(viscosity M^-1 + L^-1 + L^-1 F' C F L^-1),   F = D^-1 B',   L = B F.
 *
 * D is the velocity's lumped mass times the flow's rate of change, and C the skew part of A, its convection.
 * The first two terms are Cahouet and Chabard's, and the third is the least-squares commutator's. */
#ifndef FLOTSAM_CLUSTER_SCHUR_H
#define FLOTSAM_CLUSTER_SCHUR_H

#include "cluster/operator.h"

#include <petscpc.h>

/* The matrices are A, B and B'. */
PetscErrorCode schur_set(const Operator *map, Mat momentum, Mat divergence, Mat gradient, PC shell);

#endif
