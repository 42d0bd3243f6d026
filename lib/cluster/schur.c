#include "cluster/schur.h"

#include "cluster/matrices.h"
#include "cluster/multigrid.h"

typedef struct {
    Vec viscous;        /* the first term's diagonal */
    PC poisson;         /* L^-1, or NULL in creeping flow */
    Mat momentum, flow; /* A and F, or NULL where the third term is left out */
    Vec pressure, flux, velocity, force;
} Schur;

/* From L^-1 of the residual. */
static PetscErrorCode add_convection(const Schur *schur, Vec change)
{
    PetscCall(MatMult(schur->flow, schur->pressure, schur->velocity));
    PetscCall(MatMultTranspose(schur->momentum, schur->velocity, schur->force));
    PetscCall(VecScale(schur->force, -1));
    PetscCall(MatMultAdd(schur->momentum, schur->velocity, schur->force, schur->force));
    PetscCall(MatMultTranspose(schur->flow, schur->force, schur->flux));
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
    PetscCall(MatDestroy(&schur->flow));
    PetscCall(PCDestroy(&schur->poisson));
    return PetscFree(schur);
}

static PetscErrorCode make_flow(const Operator *map, Mat gradient, Mat *flow)
{
    Vec mass;
    PetscCall(matrices_velocity_mass(map, &mass));
    PetscCall(VecScale(mass, map->system->impedance / map->system->length));
    PetscCall(VecReciprocal(mass));
    PetscCall(MatDuplicate(gradient, MAT_COPY_VALUES, flow));
    PetscCall(MatDiagonalScale(*flow, mass, NULL));
    return VecDestroy(&mass);
}

/* Its diagonal is raised a little, for in a closed domain it would be singular. */
static PetscErrorCode make_laplacian(Mat divergence, Mat flow, Mat *laplacian)
{
    Vec diagonal;
    PetscCall(MatMatMult(divergence, flow, MAT_INITIAL_MATRIX, PETSC_DEFAULT, laplacian));
    PetscCall(MatProductClear(*laplacian));
    PetscCall(MatCreateVecs(*laplacian, &diagonal, NULL));
    PetscCall(MatGetDiagonal(*laplacian, diagonal));
    PetscCall(VecScale(diagonal, 1 + 1e-10));
    PetscCall(MatDiagonalSet(*laplacian, diagonal, INSERT_VALUES));
    return VecDestroy(&diagonal);
}

static PetscErrorCode make_poisson(const Operator *map, Mat divergence, Mat flow, PC *poisson)
{
    Mat laplacian;
    Vec constant;
    MatNullSpace level;
    PetscCall(make_laplacian(divergence, flow, &laplacian));
    PetscCall(matrices_constant(map, &constant));
    PetscCall(VecNormalize(constant, NULL));
    PetscCall(MatNullSpaceCreate(PETSC_COMM_WORLD, PETSC_FALSE, 1, &constant, &level));
    PetscCall(MatSetNearNullSpace(laplacian, level));
    PetscCall(PCCreate(PETSC_COMM_WORLD, poisson));
    PetscCall(PCSetOptionsPrefix(*poisson, "poisson_"));
    PetscCall(PCSetOperators(*poisson, laplacian, laplacian));
    PetscCall(multigrid_set_defaults(*poisson, laplacian));
    PetscCall(PCSetFromOptions(*poisson));
    PetscCall(MatNullSpaceDestroy(&level));
    PetscCall(VecDestroy(&constant));
    return MatDestroy(&laplacian);
}

PetscErrorCode schur_set(const Operator *map, Mat momentum, Mat divergence, Mat gradient, PC shell)
{
    Schur *schur;
    PetscCall(PetscNew(&schur));
    PetscCall(PCSetType(shell, PCSHELL));
    PetscCall(PCShellSetName(shell, "mass, Laplacian and commutator"));
    PetscCall(PCShellSetContext(shell, schur));
    PetscCall(PCShellSetApply(shell, apply));
    PetscCall(PCShellSetView(shell, view));
    PetscCall(PCShellSetDestroy(shell, destroy));
    PetscCall(matrices_pressure_mass(map, &schur->viscous));
    PetscCall(VecReciprocal(schur->viscous));
    PetscCall(VecScale(schur->viscous, map->system->viscosity));
    if (map->system->impedance == 0)
        return 0;
    PetscCall(make_flow(map, gradient, &schur->flow));
    PetscCall(make_poisson(map, divergence, schur->flow, &schur->poisson));
    PetscCall(MatCreateVecs(schur->flow, &schur->pressure, &schur->velocity));
    /* Within a time step inertia outweighs convection, and the third term would cost more than it saves. */
    if (!map->domain->setup->time.steady)
        return MatDestroy(&schur->flow);
    PetscCall(MatCreateVecs(schur->flow, &schur->flux, &schur->force));
    schur->momentum = momentum;
    return PetscObjectReference((PetscObject)momentum);
}
