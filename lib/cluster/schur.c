/* Implements the approximation as a PETSc shell preconditioner. L is assembled, and cluster/multigrid.h
 * approximates its inverse. */
#include "cluster/schur.h"

#include "cluster/matrices.h"
#include "cluster/multigrid.h"

typedef struct {
    Vec viscous;                         /* the diagonal of viscosity M^-1 */
    PC poisson;                          /* L^-1, or NULL in creeping flow */
    Mat momentum, scaled_gradient;       /* A and F, or NULL where the third term is left out */
    Vec pressure, flux, velocity, force; /* work space */
} Schur;

/* change += L^-1 F' C F L^-1 residual. On entry schur->pressure holds L^-1 residual. */
static PetscErrorCode add_convection(const Schur *schur, Vec change)
{
    PetscCall(MatMult(schur->scaled_gradient, schur->pressure, schur->velocity));
    PetscCall(MatMultTranspose(schur->momentum, schur->velocity, schur->force));
    PetscCall(VecScale(schur->force, -1));
    PetscCall(MatMultAdd(schur->momentum, schur->velocity, schur->force, schur->force));
    PetscCall(MatMultTranspose(schur->scaled_gradient, schur->force, schur->flux));
    PetscCall(PCApply(schur->poisson, schur->flux, schur->pressure));
    return VecAXPY(change, 0.5, schur->pressure);
}

static PetscErrorCode apply(PC shell, Vec residual, Vec change)
{
    Schur *schur;
    PetscCall(PCShellGetContext(shell, &schur));
    PetscCall(VecPointwiseMult(change, schur->viscous, residual));
    if (schur->poisson) {
        PetscCall(PCApply(schur->poisson, residual, schur->pressure));
        PetscCall(VecAXPY(change, 1, schur->pressure));
    }
    if (schur->momentum)
        PetscCall(add_convection(schur, change));
    return VecScale(change, -1);
}

static PetscErrorCode view(PC shell, PetscViewer viewer)
{
    Schur *schur;
    PetscCall(PCShellGetContext(shell, &schur));
    return schur->poisson ? PCView(schur->poisson, viewer) : 0;
}

static PetscErrorCode destroy(PC shell)
{
    Schur *schur;
    PetscCall(PCShellGetContext(shell, &schur));
    Vec *vectors[] = {&schur->viscous, &schur->pressure, &schur->flux, &schur->velocity, &schur->force, NULL};
    for (Vec **vector = vectors; *vector; vector++)
        PetscCall(VecDestroy(*vector));
    PetscCall(MatDestroy(&schur->momentum));
    PetscCall(MatDestroy(&schur->scaled_gradient));
    PetscCall(PCDestroy(&schur->poisson));
    return PetscFree(schur);
}

/* F = D^-1 B' */
static PetscErrorCode make_scaled_gradient(const Operator *op, Mat gradient, Mat *scaled_gradient)
{
    Vec mass;
    PetscCall(matrices_velocity_mass(op, &mass));
    PetscCall(VecScale(mass, op->system->impedance / op->system->length));
    PetscCall(VecReciprocal(mass));
    PetscCall(MatDuplicate(gradient, MAT_COPY_VALUES, scaled_gradient));
    PetscCall(MatDiagonalScale(*scaled_gradient, mass, NULL));
    return VecDestroy(&mass);
}

/* L = B F. Its diagonal is raised by a relative 1e-10, because in a closed domain L is singular. */
static PetscErrorCode make_laplacian(Mat divergence, Mat scaled_gradient, Mat *laplacian)
{
    Vec diagonal;
    PetscCall(MatMatMult(divergence, scaled_gradient, MAT_INITIAL_MATRIX, PETSC_DEFAULT, laplacian));
    PetscCall(MatProductClear(*laplacian));
    PetscCall(MatCreateVecs(*laplacian, &diagonal, NULL));
    PetscCall(MatGetDiagonal(*laplacian, diagonal));
    PetscCall(VecScale(diagonal, 1 + 1e-10));
    PetscCall(MatDiagonalSet(*laplacian, diagonal, INSERT_VALUES));
    return VecDestroy(&diagonal);
}

static PetscErrorCode make_poisson(const Operator *op, Mat divergence, Mat scaled_gradient, PC *poisson)
{
    Mat laplacian;
    Vec constant;
    MatNullSpace near_null_space;
    PetscCall(make_laplacian(divergence, scaled_gradient, &laplacian));
    PetscCall(matrices_constant_pressure(op, &constant));
    PetscCall(VecNormalize(constant, NULL));
    PetscCall(MatNullSpaceCreate(PETSC_COMM_WORLD, PETSC_FALSE, 1, &constant, &near_null_space));
    PetscCall(MatSetNearNullSpace(laplacian, near_null_space));
    PetscCall(PCCreate(PETSC_COMM_WORLD, poisson));
    PetscCall(PCSetOptionsPrefix(*poisson, "poisson_"));
    PetscCall(PCSetOperators(*poisson, laplacian, laplacian));
    PetscCall(multigrid_set_defaults(*poisson, laplacian));
    PetscCall(PCSetFromOptions(*poisson));
    PetscCall(MatNullSpaceDestroy(&near_null_space));
    PetscCall(VecDestroy(&constant));
    return MatDestroy(&laplacian);
}

PetscErrorCode schur_set(const Operator *op, Mat momentum, Mat divergence, Mat gradient, PC shell)
{
    Schur *schur;
    PetscCall(PetscNew(&schur));
    PetscCall(PCSetType(shell, PCSHELL));
    PetscCall(PCShellSetName(shell, "mass, Laplacian and commutator"));
    PetscCall(PCShellSetContext(shell, schur));
    PetscCall(PCShellSetApply(shell, apply));
    PetscCall(PCShellSetView(shell, view));
    PetscCall(PCShellSetDestroy(shell, destroy));
    PetscCall(matrices_pressure_mass(op, &schur->viscous));
    PetscCall(VecReciprocal(schur->viscous));
    PetscCall(matrices_scale_by_cell(op, system_viscosity, schur->viscous));
    if (op->system->impedance == 0)
        return 0;
    PetscCall(make_scaled_gradient(op, gradient, &schur->scaled_gradient));
    PetscCall(make_poisson(op, divergence, schur->scaled_gradient, &schur->poisson));
    PetscCall(MatCreateVecs(schur->scaled_gradient, &schur->pressure, &schur->velocity));
    /* In a time step inertia outweighs convection, and the third term would cost more than it saves. */
    if (!op->domain->setup->time.steady)
        return MatDestroy(&schur->scaled_gradient);
    PetscCall(MatCreateVecs(schur->scaled_gradient, &schur->flux, &schur->force));
    schur->momentum = momentum;
    return PetscObjectReference((PetscObject)momentum);
}
