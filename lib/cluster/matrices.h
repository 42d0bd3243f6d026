/* The assembled matrices that the preconditioners are made from, for an operator's loaded system. Each rank
 * has only its own rows. A held direction is coupled to nothing but itself. The caller destroys each. */
#ifndef FLOTSAM_CLUSTER_MATRICES_H
#define FLOTSAM_CLUSTER_MATRICES_H

#include "cluster/operator.h"

PetscErrorCode matrices_momentum(const Operator *map, Mat *momentum);
PetscErrorCode matrices_divergence(const Operator *map, Mat *divergence);
/* The diagonals of the pressure's mass matrix, and of the velocity's, lumped. */
PetscErrorCode matrices_pressure_mass(const Operator *map, Vec *mass);
PetscErrorCode matrices_velocity_mass(const Operator *map, Vec *mass);
/* The unknowns of a constant pressure. */
PetscErrorCode matrices_constant(const Operator *map, Vec *constant);

/* From a velocity that is linear along each cell's edges, and so known by its corners. */
PetscErrorCode matrices_interpolation(const Operator *map, Mat *interpolation);
/* The rigid motions of those corners. */
PetscErrorCode matrices_rigid_motions(const Operator *map, MatNullSpace *motions);

#endif
