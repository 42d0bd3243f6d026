/* The solver of the velocity-pressure system across the ranks. It keeps its preconditioner for later systems
 * on the same cells while that is cheaper than a new one. */
#ifndef FLOTSAM_CLUSTER_KRYLOV_H
#define FLOTSAM_CLUSTER_KRYLOV_H

#include "cluster/precondition.h"

/* Start from {0}. It must stay where it is. */
typedef struct {
    Operator map;
    Preconditioner kind;
    KSP solver; /* or NULL until one is needed */
    Vec residual, change;
    double pace;  /* the logarithm of the error's fall in an iteration, when the preconditioner was new */
    double waste; /* iterations that a new one would have saved */
} Krylov;

PetscErrorCode krylov_make(Krylov *krylov, const Domain *domain, const Partition *partition,
                           Preconditioner kind);
PetscErrorCode krylov_clear(Krylov *krylov);
/* Drops the preconditioner, so that later answers owe nothing to earlier systems. */
PetscErrorCode krylov_forget(Krylov *krylov);

FlowSolver krylov_solver(Krylov *krylov);

#endif
