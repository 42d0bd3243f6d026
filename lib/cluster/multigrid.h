/* The approximate inverse of the block preconditioner's two inner matrices, the coarse (Q1) momentum matrix
 * and the pressure Laplacian: PETSc's smoothed-aggregation algebraic multigrid (GAMG), with a direct solve by
 * MUMPS on the coarsest level. */
#ifndef FLOTSAM_CLUSTER_MULTIGRID_H
#define FLOTSAM_CLUSTER_MULTIGRID_H

#include <petscpc.h>

/* Sets the type of `inverse`, and default options under its prefix. A matrix of at most 20000 unknowns is
 * factored directly, with no multigrid. */
PetscErrorCode multigrid_set_defaults(PC inverse, Mat matrix);

#endif
