/* Builds PETSc's GMRES for an Operator, with one of two Schur-complement preconditioners (PCFIELDSPLIT).
 *
 * MUMPS: the augmented-Lagrangian preconditioner of solve/penalty.h. The pressure is eliminated, and MUMPS
 * factors A + B' M^-1 B / epsilon in parallel.
 *
 * Block: the block upper triangular preconditioner
 *
 *     P = [ A   B' ]
 *         [ 0   S  ],      S = -B A^-1 B',
 *
 * in which one multigrid cycle approximates A^-1, and cluster/schur.h approximates S^-1.
 *
 * Any PETSc option that the user gives overrides the choices made here. */
#ifndef FLOTSAM_CLUSTER_PRECONDITION_H
#define FLOTSAM_CLUSTER_PRECONDITION_H

#include "cluster/operator.h"

#include <petscksp.h>

typedef enum {
    PRECONDITIONER_AUTO, /* one of the other two, chosen by krylov_make */
    PRECONDITIONER_MUMPS,
    PRECONDITIONER_BLOCK
} Preconditioner;

/* Builds the preconditioner from the loaded system; it may then be reused for later systems. `kind` must not
 * be PRECONDITIONER_AUTO. The caller destroys the solver. */
PetscErrorCode precondition_make(const Operator *op, Preconditioner kind, KSP *solver);

#endif
