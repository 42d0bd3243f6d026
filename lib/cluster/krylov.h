/* The parallel solver of the saddle-point system of solve/system.h: PETSc's left-preconditioned GMRES,
 * restarted every 100 iterations. A preconditioner is reused for later systems on the same cells for as long
 * as that is cheaper than building another.
 *
 * Stopping. Each call of PETSc solves for a correction to the state y. It stops when the preconditioned
 * residual e has fallen by the factor `tolerance`, or is below max(tolerance |y|, 1e-6 tolerance |guess|).
 * Either way e must have fallen tenfold, or to rounding, so that a good guess is still improved and the
 * change that a solve makes is a measure of the guess's error. The result is accepted if e <= max(2 tolerance
 * |y|, 1e-6 tolerance |guess|) for the corrected y; otherwise PETSc is called again, up to 4 times in all.
 * With the block preconditioner the tolerance is first divided by 10.
 *
 * Rebuilding. Let R be the rate of convergence, log(e0 / e) / iterations, of a preconditioner's first solve.
 * The preconditioner is rebuilt
 *   - before a solve, if the iterations beyond 1.25 log(e0 / e) / R in its solves add up to more than 30;
 *   - when a later system has not converged in 30 + log(1 / tolerance) / R iterations, or has diverged. */
#ifndef FLOTSAM_CLUSTER_KRYLOV_H
#define FLOTSAM_CLUSTER_KRYLOV_H

#include "cluster/precondition.h"
#include "fluid/fluidstep.h"

/* Initialise a Krylov to {0}. It must not be moved, because PETSc holds a pointer to its Operator. */
typedef struct {
    Operator op;
    Preconditioner kind;
    KSP solver; /* NULL until one is needed, and after the preconditioner is dropped */
    Vec residual, change;
    double rate;                /* R above; 0 until it has been measured */
    double extra_iterations;    /* the iterations that a new preconditioner would have saved */
    double last_error;          /* the estimated error that the last solve left, relative to the solution */
    CellViscosity *viscosities; /* those from which the preconditioner was built, or NULL */
} Krylov;

/* PRECONDITIONER_AUTO chooses MUMPS in 2D and for up to 2000 cells, and otherwise the block
 * preconditioner. */
PetscErrorCode krylov_make(Krylov *krylov, const Domain *domain, const Partition *partition,
                           Preconditioner kind);
PetscErrorCode krylov_clear(Krylov *krylov);
/* Drops the preconditioner, so that later solutions do not depend on earlier systems. */
PetscErrorCode krylov_drop_preconditioner(Krylov *krylov);

/* The solver in the form that fluid/fluidstep.h takes. The result borrows `krylov`. */
FlowSolver krylov_solver(Krylov *krylov);

#endif
