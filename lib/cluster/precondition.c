#include "cluster/precondition.h"

#include "base/memory.h"
#include "cluster/matrices.h"
#include "cluster/ranks.h"

static const char *const DEFAULTS[][2] = {
    {"-ksp_gmres_restart", "100"},
    {"-ksp_gmres_cgs_refinement_type", "refine_ifneeded"},
    {"-fieldsplit_penalty_ksp_type", "preonly"},
    {"-fieldsplit_penalty_pc_type", "jacobi"},
    {"-fieldsplit_augmented_ksp_type", "preonly"},
    {"-fieldsplit_augmented_pc_type", "lu"},
    {"-fieldsplit_augmented_pc_factor_mat_solver_type", "mumps"},
    {"-fieldsplit_augmented_mat_mumps_icntl_14", "50"},
    {"-fieldsplit_velocity_ksp_type", "preonly"},
    {"-fieldsplit_velocity_mg_levels_ksp_type", "richardson"},
    {"-fieldsplit_velocity_mg_levels_ksp_max_it", "1"},
    {"-fieldsplit_velocity_mg_levels_pc_type", "bjacobi"},
    {"-fieldsplit_velocity_mg_coarse_pc_type", "gamg"},
    {"-fieldsplit_pressure_ksp_type", "preonly"},
    {"-poisson_pc_type", "gamg"},
};

static PetscErrorCode set_defaults(void)
{
    for (int k = 0; k < COUNT_OF(DEFAULTS); k++) {
        PetscBool given;
        PetscCall(PetscOptionsHasName(NULL, NULL, DEFAULTS[k][0], &given));
        if (!given)
            PetscCall(PetscOptionsSetValue(NULL, DEFAULTS[k][0], DEFAULTS[k][1]));
    }
    return 0;
}

PetscErrorCode precondition_check_options(void)
{
    PetscInt count;
    char **names, **values;
    PetscCall(PetscOptionsLeftGet(NULL, &count, &names, &values));
    for (PetscInt k = 0; ranks_own() == 0 && k < count; k++) {
        bool ours = false;
        for (int d = 0; d < COUNT_OF(DEFAULTS); d++)
            ours |= strcmp(names[k], DEFAULTS[d][0] + 1) == 0;
        if (!ours)
            fprintf(stderr, "fluidstep-petsc: warning: PETSc did not use -%s; -ksp_view shows the prefixes\n",
                    names[k]);
    }
    return PetscOptionsLeftRestore(NULL, &count, &names, &values);
}

/* The inverse of the Schur complement is about -(viscosity M^-1 + (B (inertia D)^-1 B')^-1), with D the
 * velocity's mass. */
typedef struct {
    Vec viscous; /* the first term's diagonal */
    PC poisson;  /* the second term, or NULL in creeping flow */
    Vec work;
} Schur;

static PetscErrorCode schur_apply(PC shell, Vec residual, Vec change)
{
    Schur *schur;
    PetscCall(PCShellGetContext(shell, &schur));
    PetscCall(VecPointwiseMult(change, schur->viscous, residual));
    if (schur->poisson) {
        PetscCall(PCApply(schur->poisson, residual, schur->work));
        PetscCall(VecAXPY(change, 1, schur->work));
    }
    return VecScale(change, -1);
}

static PetscErrorCode schur_view(PC shell, PetscViewer viewer)
{
    Schur *schur;
    PetscCall(PCShellGetContext(shell, &schur));
    return schur->poisson ? PCView(schur->poisson, viewer) : 0;
}

static PetscErrorCode schur_destroy(PC shell)
{
    Schur *schur;
    PetscCall(PCShellGetContext(shell, &schur));
    PetscCall(VecDestroy(&schur->viscous));
    PetscCall(VecDestroy(&schur->work));
    PetscCall(PCDestroy(&schur->poisson));
    return PetscFree(schur);
}

static PetscErrorCode make_laplacian(const Operator *map, Mat divergence, Mat gradient, Mat *laplacian)
{
    Mat flow;
    Vec mass, diagonal;
    PetscCall(matrices_velocity_mass(map, &mass));
    PetscCall(VecScale(mass, map->system->impedance / map->system->length));
    PetscCall(VecReciprocal(mass));
    PetscCall(MatDuplicate(gradient, MAT_COPY_VALUES, &flow));
    PetscCall(MatDiagonalScale(flow, mass, NULL));
    PetscCall(MatMatMult(divergence, flow, MAT_INITIAL_MATRIX, PETSC_DEFAULT, laplacian));
    PetscCall(MatProductClear(*laplacian));
    PetscCall(MatDestroy(&flow));
    PetscCall(VecDestroy(&mass));
    /* In a closed domain it would be singular. */
    PetscCall(MatCreateVecs(*laplacian, &diagonal, NULL));
    PetscCall(MatGetDiagonal(*laplacian, diagonal));
    PetscCall(VecScale(diagonal, 1 + 1e-10));
    PetscCall(MatDiagonalSet(*laplacian, diagonal, INSERT_VALUES));
    return VecDestroy(&diagonal);
}

static PetscErrorCode make_poisson(const Operator *map, Mat divergence, Mat gradient, PC *poisson)
{
    Mat laplacian;
    Vec constant;
    MatNullSpace level;
    PetscCall(make_laplacian(map, divergence, gradient, &laplacian));
    PetscCall(matrices_constant(map, &constant));
    PetscCall(VecNormalize(constant, NULL));
    PetscCall(MatNullSpaceCreate(PETSC_COMM_WORLD, PETSC_FALSE, 1, &constant, &level));
    PetscCall(MatSetNearNullSpace(laplacian, level));
    PetscCall(PCCreate(PETSC_COMM_WORLD, poisson));
    PetscCall(PCSetOptionsPrefix(*poisson, "poisson_"));
    PetscCall(PCSetOperators(*poisson, laplacian, laplacian));
    PetscCall(PCSetFromOptions(*poisson));
    PetscCall(MatNullSpaceDestroy(&level));
    PetscCall(VecDestroy(&constant));
    return MatDestroy(&laplacian);
}

static PetscErrorCode set_schur(const Operator *map, Mat divergence, Mat gradient, PC shell)
{
    Schur *schur;
    PetscCall(PetscNew(&schur));
    PetscCall(PCSetType(shell, PCSHELL));
    PetscCall(PCShellSetName(shell, "Cahouet and Chabard's"));
    PetscCall(PCShellSetContext(shell, schur));
    PetscCall(PCShellSetApply(shell, schur_apply));
    PetscCall(PCShellSetView(shell, schur_view));
    PetscCall(PCShellSetDestroy(shell, schur_destroy));
    PetscCall(matrices_pressure_mass(map, &schur->viscous));
    PetscCall(VecReciprocal(schur->viscous));
    PetscCall(VecScale(schur->viscous, map->system->viscosity));
    PetscCall(VecDuplicate(schur->viscous, &schur->work));
    return map->system->impedance > 0 ? make_poisson(map, divergence, gradient, &schur->poisson) : 0;
}

/* Algebraic multigrid is slow to coarsen quadratic cells, so it starts from their corners. */
static PetscErrorCode set_multigrid(const Operator *map, Mat momentum, PC multigrid)
{
    Mat interpolation, coarse;
    MatNullSpace motions;
    KSP bottom;
    PetscCall(matrices_interpolation(map, &interpolation));
    PetscCall(MatPtAP(momentum, interpolation, MAT_INITIAL_MATRIX, 1, &coarse));
    PetscCall(MatProductClear(coarse));
    PetscCall(matrices_rigid_motions(map, &motions));
    PetscCall(MatSetNearNullSpace(coarse, motions));
    PetscCall(PCSetType(multigrid, PCMG));
    PetscCall(PCMGSetLevels(multigrid, 2, NULL));
    PetscCall(PCMGSetInterpolation(multigrid, 1, interpolation));
    PetscCall(PCMGGetCoarseSolve(multigrid, &bottom));
    PetscCall(KSPSetOperators(bottom, coarse, coarse));
    PetscCall(MatNullSpaceDestroy(&motions));
    PetscCall(MatDestroy(&coarse));
    return MatDestroy(&interpolation);
}

/* -epsilon M */
static PetscErrorCode make_compliance(const Operator *map, Mat *compliance)
{
    const PetscInt size = map->system->cell_count * (1 + map->system->dim);
    Vec mass;
    PetscCall(matrices_pressure_mass(map, &mass));
    PetscCall(VecScale(mass, -system_epsilon(map->system)));
    PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, size, size, PETSC_DETERMINE, PETSC_DETERMINE, 1, NULL, 0, NULL,
                           compliance));
    PetscCall(MatDiagonalSet(*compliance, mass, INSERT_VALUES));
    return VecDestroy(&mass);
}

/* For MUMPS the pressure is eliminated first, which leaves A + B' M^-1 B / epsilon as the Schur complement.
 */
static PetscErrorCode split(Mat whole, bool direct, PC fields)
{
    IS rows[2];
    PetscCall(MatNestGetISs(whole, rows, NULL));
    PetscCall(PCSetType(fields, PCFIELDSPLIT));
    PetscCall(PCFieldSplitSetIS(fields, direct ? "penalty" : "velocity", rows[direct]));
    PetscCall(PCFieldSplitSetIS(fields, direct ? "augmented" : "pressure", rows[!direct]));
    PetscCall(PCFieldSplitSetType(fields, PC_COMPOSITE_SCHUR));
    PetscCall(PCFieldSplitSetSchurFactType(fields, direct ? PC_FIELDSPLIT_SCHUR_FACT_FULL
                                                          : PC_FIELDSPLIT_SCHUR_FACT_UPPER));
    return PCFieldSplitSetSchurPre(
        fields, direct ? PC_FIELDSPLIT_SCHUR_PRE_SELFP : PC_FIELDSPLIT_SCHUR_PRE_A11, NULL);
}

static PetscErrorCode set_blocks(const Operator *map, const Mat blocks[4], PC fields)
{
    KSP *solvers;
    PC velocity, pressure;
    PetscInt count;
    PetscCall(PCSetUp(fields));
    PetscCall(PCFieldSplitGetSubKSP(fields, &count, &solvers));
    PetscCall(KSPGetPC(solvers[0], &velocity));
    PetscCall(KSPGetPC(solvers[1], &pressure));
    PetscCall(set_multigrid(map, blocks[0], velocity));
    PetscCall(set_schur(map, blocks[2], blocks[1], pressure));
    PetscCall(KSPSetFromOptions(solvers[0]));
    PetscCall(KSPSetFromOptions(solvers[1]));
    return PetscFree(solvers);
}

PetscErrorCode precondition_make(const Operator *map, Preconditioner kind, KSP *solver)
{
    Mat blocks[4], whole;
    PC fields;
    PetscCall(set_defaults());
    PetscCall(matrices_momentum(map, &blocks[0]));
    PetscCall(matrices_divergence(map, &blocks[2]));
    PetscCall(MatTranspose(blocks[2], MAT_INITIAL_MATRIX, &blocks[1]));
    PetscCall(make_compliance(map, &blocks[3]));
    PetscCall(MatCreateNest(PETSC_COMM_WORLD, 2, NULL, 2, NULL, blocks, &whole));
    PetscCall(KSPCreate(PETSC_COMM_WORLD, solver));
    PetscCall(KSPSetOperators(*solver, map->matrix, whole));
    PetscCall(KSPGetPC(*solver, &fields));
    PetscCall(split(whole, kind == PRECONDITIONER_MUMPS, fields));
    PetscCall(KSPSetFromOptions(*solver));
    if (kind == PRECONDITIONER_BLOCK)
        PetscCall(set_blocks(map, blocks, fields));
    for (int k = 0; k < 4; k++)
        PetscCall(MatDestroy(&blocks[k]));
    return MatDestroy(&whole);
}
