/* What stands for the inverse of a matrix on the cells' corners, or on their pressure. */
#ifndef FLOTSAM_CLUSTER_MULTIGRID_H
#define FLOTSAM_CLUSTER_MULTIGRID_H

#include <petscpc.h>

/* Sets the defaults under the preconditioner's prefix: algebraic multigrid, down to a size that MUMPS
 * factors. */
PetscErrorCode multigrid_set_defaults(PC inverse, Mat matrix);

#endif
