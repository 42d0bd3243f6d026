#include "cluster/krylov.h"

#include "base/memory.h"
#include "cluster/ranks.h"

#include <float.h>
#include <math.h>

/* A new preconditioner costs about SETUP iterations. */
enum { SETUP = 30, MOST_ITERATIONS = 2000, MOST_CYCLES = 4, MOST_FACTORED_CELLS = 2000 };
/* With the block preconditioner, the residual understates the error. */
static const double MARGIN = 0.1;

typedef struct {
    Krylov *krylov;
    const double *force;
    double tolerance;
    double least; /* an error that is small enough even if the answer is zero */
    bool fresh;   /* the preconditioner is this system's own */
    bool done;
    KSPConvergedReason reason;
    double left; /* the error, as a share of the answer */
} Solve;

PetscErrorCode krylov_make(Krylov *krylov, const Domain *domain, const Partition *partition,
                           Preconditioner kind)
{
    const bool small = domain->mesh.dim == 2 || domain->mesh.cell_count <= MOST_FACTORED_CELLS;
    krylov->kind = kind != PRECONDITIONER_AUTO ? kind : small ? PRECONDITIONER_MUMPS : PRECONDITIONER_BLOCK;
    PetscCall(operator_make(&krylov->map, domain, partition));
    return MatCreateVecs(krylov->map.matrix, &krylov->change, &krylov->residual);
}

PetscErrorCode krylov_forget(Krylov *krylov)
{
    return KSPDestroy(&krylov->solver);
}

PetscErrorCode krylov_clear(Krylov *krylov)
{
    PetscCall(krylov_forget(krylov));
    PetscCall(VecDestroy(&krylov->residual));
    PetscCall(VecDestroy(&krylov->change));
    return operator_clear(&krylov->map);
}

static PetscErrorCode renew(Solve *solve)
{
    Krylov *krylov = solve->krylov;
    solve->fresh = true;
    krylov->waste = krylov->pace = 0;
    PetscCall(krylov_forget(krylov));
    operator_rebase(&krylov->map);
    PetscCall(precondition_make(&krylov->map, krylov->kind, &krylov->solver));
    return KSPSetResidualHistory(krylov->solver, NULL, 1, PETSC_TRUE);
}

static PetscErrorCode note_pace(const Solve *solve, double last)
{
    Krylov *krylov = solve->krylov;
    const double *history;
    PetscInt count, recorded;
    PetscCall(KSPGetIterationNumber(krylov->solver, &count));
    PetscCall(KSPGetResidualHistory(krylov->solver, &history, &recorded));
    if (!count || !recorded || !(last > 0 && last < history[0]))
        return 0;
    if (krylov->pace == 0)
        krylov->pace = log(history[0] / last) / (double)count;
    krylov->waste += fmax(0, (double)count - ceil(1.25 * log(history[0] / last) / krylov->pace));
    return 0;
}

/* Solves for the state's error, and removes it. */
static PetscErrorCode cycle(Solve *solve, double *state)
{
    Krylov *krylov = solve->krylov;
    PetscInt most = MOST_ITERATIONS;
    double last;
    PetscCall(PetscOptionsGetInt(NULL, NULL, "-ksp_max_it", &most, NULL));
    if (!solve->fresh)
        most = SETUP + (PetscInt)fmin((double)most, -log(solve->tolerance) / krylov->pace);
    const double allowed = fmax(solve->tolerance * operator_measure(&krylov->map, state), solve->least);
    PetscCall(
        KSPSetTolerances(krylov->solver, solve->tolerance, fmax(allowed, DBL_MIN), PETSC_DEFAULT, most));
    PetscCall(operator_residual(&krylov->map, solve->force, state, krylov->residual));
    PetscCall(KSPSolve(krylov->solver, krylov->residual, krylov->change));
    PetscCall(KSPGetConvergedReason(krylov->solver, &solve->reason));
    PetscCall(KSPGetResidualNorm(krylov->solver, &last));
    PetscCall(note_pace(solve, last));
    if (solve->reason > 0 || solve->reason == KSP_DIVERGED_ITS)
        PetscCall(operator_correct(&krylov->map, krylov->change, state));
    const double size = operator_measure(&krylov->map, state);
    solve->done =
        solve->reason > 0 && isfinite(size) && last <= fmax(2 * solve->tolerance * size, solve->least);
    solve->left = last / size;
    return 0;
}

static PetscErrorCode converge(Solve *solve, double *state)
{
    Krylov *krylov = solve->krylov;
    PetscCall(PetscOptionsGetReal(NULL, NULL, "-ksp_rtol", &solve->tolerance, NULL));
    if (!krylov->solver || krylov->waste > SETUP || krylov->pace == 0)
        PetscCall(renew(solve));
    solve->least = 1e-6 * solve->tolerance * operator_measure(&krylov->map, state);
    for (int k = 0; k < MOST_CYCLES; k++) {
        PetscCall(cycle(solve, state));
        if (solve->done || (solve->reason < 0 && solve->fresh))
            break;
        if (solve->reason < 0)
            PetscCall(renew(solve));
    }
    return solve->done ? 0 : krylov_forget(krylov);
}

static bool solve_system(void *self, const SaddleSystem *system, const double *force, double tolerance,
                         double *state, Error *error)
{
    Krylov *krylov = self;
    const bool block = krylov->kind == PRECONDITIONER_BLOCK;
    Solve solve = {.krylov = krylov, .force = force, .tolerance = tolerance * (block ? MARGIN : 1)};
    operator_load(&krylov->map, system);
    if (!ranks_check(converge(&solve, state), error))
        return false;
    return solve.done ||
           fail_as(error, FAILURE_LINEAR_SOLVER,
                   "the linear solver did not converge (%s): its error is %.1e of the answer, not %.1e. %s",
                   KSPConvergedReasons[solve.reason], solve.left, solve.tolerance,
                   block ? "Convection may be too strong for the block preconditioner: take time steps, or "
                           "shorter ones, or give --solver mumps"
                         : "Check that the sides hold the fluid in every direction, and that the factors "
                           "fit in memory; --solver block needs none");
}

static void multiply(void *self, const SaddleSystem *system, const double *state, double *product)
{
    const Partition *partition = ((const Krylov *)self)->map.partition;
    const long velocities = system_velocities(system);
    double *own = COPY(double, state, system_size(system));
    partition_take_pressure(partition, system, state, own + velocities);
    system_multiply(system, own, product);
    ranks_sum(velocities, product);
    free(own);
}

FlowSolver krylov_solver(Krylov *krylov)
{
    return (FlowSolver){krylov, solve_system, multiply};
}
