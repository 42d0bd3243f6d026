/* Drives PETSc's KSP by the rules for stopping and rebuilding that the header states. */
#include "cluster/krylov.h"

#include "base/memory.h"
#include "cluster/petsc_runtime.h"
#include "cluster/ranks.h"

#include <math.h>

/* Building a preconditioner costs about SETUP_ITERATIONS iterations. */
enum { SETUP_ITERATIONS = 30, MOST_ITERATIONS = 2000, MOST_CYCLES = 4, MOST_FACTORED_CELLS = 2000 };
/* The block preconditioner's residual underestimates the error, so its tolerance is multiplied by this. */
static const double BLOCK_TOLERANCE_FACTOR = 0.1;

/* Every solve reduces its residual by the first factor, unless that is below the second times the state. */
static const double LEAST_REDUCTION = 0.1, ROUNDING = 1e-13;

/* A solve has diverged if its residual grows by this factor. */
static const double DIVERGENCE = 1e4;

/* The state of one solve. */
typedef struct {
    Krylov *krylov;
    const double *force;
    double tolerance;
    double absolute_tolerance; /* an error that is small enough even if the solution is zero */
    bool fresh;                /* the preconditioner was built from this system */
    bool converged;
    KSPConvergedReason reason;
    double allowed, rounding; /* residuals that are within the tolerance; that may be only rounding error */
    double initial;           /* the residual with which the present call of PETSc began */
    double relative_error;    /* the estimated error, as a fraction of the solution's norm */
} KrylovSolve;

PetscErrorCode krylov_make(Krylov *krylov, const Domain *domain, const Partition *partition,
                           Preconditioner kind)
{
    const bool small = domain->mesh.dim == 2 || domain->mesh.cell_count <= MOST_FACTORED_CELLS;
    krylov->kind = kind != PRECONDITIONER_AUTO ? kind : small ? PRECONDITIONER_MUMPS : PRECONDITIONER_BLOCK;
    PetscCall(operator_make(&krylov->op, domain, partition));
    return MatCreateVecs(krylov->op.matrix, &krylov->change, &krylov->residual);
}

PetscErrorCode krylov_drop_preconditioner(Krylov *krylov)
{
    return KSPDestroy(&krylov->solver);
}

PetscErrorCode krylov_clear(Krylov *krylov)
{
    PetscCall(krylov_drop_preconditioner(krylov));
    free(krylov->viscosities);
    krylov->viscosities = NULL;
    PetscCall(VecDestroy(&krylov->residual));
    PetscCall(VecDestroy(&krylov->change));
    return operator_clear(&krylov->op);
}

/* PETSc is asked to record one entry of the residual's history, the initial one. */
static PetscErrorCode rebuild_preconditioner(KrylovSolve *solve)
{
    Krylov *krylov = solve->krylov;
    solve->fresh = true;
    krylov->extra_iterations = krylov->rate = 0;
    PetscCall(krylov_drop_preconditioner(krylov));
    const SaddleSystem *system = krylov->op.system;
    free(krylov->viscosities);
    krylov->viscosities =
        system->viscosities ? COPY(CellViscosity, system->viscosities, system->cell_count) : NULL;
    operator_compute_bases(&krylov->op);
    PetscCall(precondition_make(&krylov->op, krylov->kind, &krylov->solver));
    return KSPSetResidualHistory(krylov->solver, NULL, 1, PETSC_TRUE);
}

/* Sets the rate of convergence from a preconditioner's first solve, and counts the extra iterations of later
 * ones. `final_residual` is the norm at which the solve ended. */
static PetscErrorCode record_convergence(const KrylovSolve *solve, double final_residual)
{
    Krylov *krylov = solve->krylov;
    const double *history;
    PetscInt count, recorded;
    PetscCall(KSPGetIterationNumber(krylov->solver, &count));
    PetscCall(KSPGetResidualHistory(krylov->solver, &history, &recorded));
    if (!count || !recorded || !(final_residual > 0 && final_residual < history[0]))
        return 0;
    if (krylov->rate == 0)
        krylov->rate = log(history[0] / final_residual) / (double)count;
    krylov->extra_iterations +=
        fmax(0, (double)count - ceil(1.25 * log(history[0] / final_residual) / krylov->rate));
    return 0;
}

static PetscErrorCode test_convergence(KSP solver, PetscInt iteration, PetscReal residual,
                                       KSPConvergedReason *reason, void *context)
{
    (void)solver;
    KrylovSolve *solve = context;
    if (iteration == 0)
        solve->initial = residual;
    const double target = fmin(fmax(solve->tolerance * solve->initial, solve->allowed),
                               fmax(LEAST_REDUCTION * solve->initial, solve->rounding));
    *reason = !isfinite(residual)                      ? KSP_DIVERGED_NANORINF
              : residual <= target                     ? KSP_CONVERGED_RTOL
              : residual > DIVERGENCE * solve->initial ? KSP_DIVERGED_DTOL
                                                       : KSP_CONVERGED_ITERATING;
    return 0;
}

/* Solves K change = f - K state, and adds the change to the state. */
static PetscErrorCode correct_state(KrylovSolve *solve, double *state)
{
    Krylov *krylov = solve->krylov;
    PetscInt most_iterations = MOST_ITERATIONS;
    double final_residual;
    PetscCall(PetscOptionsGetInt(NULL, NULL, "-ksp_max_it", &most_iterations, NULL));
    if (!solve->fresh)
        most_iterations =
            SETUP_ITERATIONS + (PetscInt)fmin((double)most_iterations, -log(solve->tolerance) / krylov->rate);
    const double guess_size = operator_norm(&krylov->op, state);
    solve->allowed = fmax(solve->tolerance * guess_size, solve->absolute_tolerance);
    solve->rounding = ROUNDING * guess_size;
    PetscCall(
        KSPSetTolerances(krylov->solver, solve->tolerance, PETSC_DEFAULT, PETSC_DEFAULT, most_iterations));
    PetscCall(KSPSetConvergenceTest(krylov->solver, test_convergence, solve, NULL));
    PetscCall(operator_residual(&krylov->op, solve->force, state, krylov->residual));
    PetscCall(KSPSolve(krylov->solver, krylov->residual, krylov->change));
    PetscCall(KSPGetConvergedReason(krylov->solver, &solve->reason));
    PetscCall(KSPGetResidualNorm(krylov->solver, &final_residual));
    PetscCall(record_convergence(solve, final_residual));
    if (solve->reason > 0 || solve->reason == KSP_DIVERGED_ITS)
        PetscCall(operator_correct(&krylov->op, krylov->change, state));
    const double size = operator_norm(&krylov->op, state);
    solve->converged = solve->reason > 0 && isfinite(size) &&
                       final_residual <= fmax(2 * solve->tolerance * size, solve->absolute_tolerance);
    solve->relative_error = size == 0 ? 0 : final_residual / size;
    return 0;
}

static PetscErrorCode converge(KrylovSolve *solve, double *state)
{
    Krylov *krylov = solve->krylov;
    PetscCall(PetscOptionsGetReal(NULL, NULL, "-ksp_rtol", &solve->tolerance, NULL));
    if (!krylov->solver || krylov->extra_iterations > SETUP_ITERATIONS || krylov->rate == 0)
        PetscCall(rebuild_preconditioner(solve));
    solve->absolute_tolerance = 1e-6 * solve->tolerance * operator_norm(&krylov->op, state);
    for (int k = 0; k < MOST_CYCLES; k++) {
        PetscCall(correct_state(solve, state));
        if (solve->converged || (solve->reason < 0 && solve->fresh))
            break;
        if (solve->reason < 0)
            PetscCall(rebuild_preconditioner(solve));
    }
    return solve->converged ? 0 : krylov_drop_preconditioner(krylov);
}

static bool solve_system(void *self, const SaddleSystem *system, const double *force, double tolerance,
                         double *state, Error *error)
{
    Krylov *krylov = self;
    const bool block = krylov->kind == PRECONDITIONER_BLOCK;
    KrylovSolve solve = {
        .krylov = krylov, .force = force, .tolerance = tolerance * (block ? BLOCK_TOLERANCE_FACTOR : 1)};
    operator_load(&krylov->op, system);
    double softened = system_has_softened(system, krylov->viscosities);
    if (system->viscosities)
        ranks_sum(1, &softened);
    if ((softened > 0 && !petsc_check(krylov_drop_preconditioner(krylov), error)) ||
        !petsc_check(converge(&solve, state), error))
        return false;
    krylov->last_error = solve.relative_error / (block ? BLOCK_TOLERANCE_FACTOR : 1);
    return solve.converged ||
           fail_as(error, FAILURE_LINEAR_SOLVER,
                   "the linear solver did not converge (%s): its error is %.1e of the answer, not %.1e. %s",
                   KSPConvergedReasons[solve.reason], solve.relative_error, solve.tolerance,
                   block ? "Convection may be too strong for the block preconditioner: take time steps, or "
                           "shorter ones, or give --solver mumps"
                         : "Check that the boundary conditions constrain the fluid in every direction, "
                           "and that the factors fit in memory; --solver block needs none");
}

/* The momentum rows of K state, summed over the ranks. */
static void multiply(void *self, const SaddleSystem *system, const double *state, double *product)
{
    const Partition *partition = ((const Krylov *)self)->op.partition;
    const long velocities = system_velocities(system);
    double *local_state = COPY(double, state, system_size(system));
    partition_take_pressure(partition, system, state, local_state + velocities);
    system_multiply(system, local_state, product);
    ranks_sum(velocities, product);
    free(local_state);
}

static double last_error(const void *self)
{
    return ((const Krylov *)self)->last_error;
}

FlowSolver krylov_solver(Krylov *krylov)
{
    return (FlowSolver){krylov, solve_system, multiply, last_error};
}
