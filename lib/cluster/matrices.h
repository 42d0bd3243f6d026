/* The assembled PETSc matrices and vectors from which the preconditioners are built, for the system that an
 * Operator has loaded. solve/system.h defines A, B and M. The pressure is in the Operator's scaled basis.
 * Each rank holds only its own rows, and the caller destroys each result. */
#ifndef FLOTSAM_CLUSTER_MATRICES_H
#define FLOTSAM_CLUSTER_MATRICES_H

#include "cluster/operator.h"

/* A, in which each direction with a Dirichlet condition is coupled only to itself. */
PetscErrorCode matrices_momentum(const Operator *op, Mat *momentum);
/* B, restricted to the free directions. */
PetscErrorCode matrices_divergence(const Operator *op, Mat *divergence);
/* The diagonal of M, which in the scaled basis is all of M. */
PetscErrorCode matrices_pressure_mass(const Operator *op, Vec *mass);
/* Multiplies each cell's entries in a vector of pressures by that cell's factor. */
PetscErrorCode matrices_scale_by_cell(const Operator *op, double (*factor)(const SaddleSystem *, long),
                                      Vec pressure);
/* The velocity's mass matrix, lumped by Simpson's rule, without the density. */
PetscErrorCode matrices_velocity_mass(const Operator *op, Vec *mass);
/* The unknowns of the pressure p = 1. */
PetscErrorCode matrices_constant_pressure(const Operator *op, Vec *constant);

/* Multigrid's prolongation, from a Q1 velocity at the cells' corners to the Q2 velocity at all the nodes. */
PetscErrorCode matrices_interpolation(const Operator *op, Mat *interpolation);
/* The rigid-body motions of the corners: the near-null space for algebraic multigrid. */
PetscErrorCode matrices_rigid_motions(const Operator *op, MatNullSpace *motions);

#endif
