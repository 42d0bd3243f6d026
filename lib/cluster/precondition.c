#include "cluster/precondition.h"

#include "base/memory.h"
#include "cluster/matrices.h"
#include "cluster/multigrid.h"
#include "cluster/ranks.h"
#include "cluster/schur.h"

static const char *const DEFAULTS[][2] = {
    {"ksp_gmres_restart", "100"},
    {"ksp_gmres_cgs_refinement_type", "refine_ifneeded"},
    {"fieldsplit_penalty_ksp_type", "preonly"},
    {"fieldsplit_penalty_pc_type", "jacobi"},
    {"fieldsplit_augmented_ksp_type", "preonly"},
    {"fieldsplit_augmented_pc_type", "lu"},
    {"fieldsplit_augmented_pc_factor_mat_solver_type", "mumps"},
    {"fieldsplit_augmented_mat_mumps_icntl_14", "50"},
    {"fieldsplit_velocity_ksp_type", "preonly"},
    {"fieldsplit_velocity_mg_levels_ksp_type", "richardson"},
    {"fieldsplit_velocity_mg_levels_ksp_max_it", "1"},
    {"fieldsplit_velocity_mg_levels_pc_type", "bjacobi"},
    {"fieldsplit_pressure_ksp_type", "preonly"},
};

/* Algebraic multigrid is slow to coarsen quadratic cells, so it starts from their corners. */
static PetscErrorCode set_multigrid(const Operator *map, Mat momentum, PC multigrid)
{
    Mat interpolation, coarse;
    MatNullSpace motions;
    KSP bottom;
    PC lowest;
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
    PetscCall(KSPGetPC(bottom, &lowest));
    PetscCall(multigrid_set_defaults(lowest, coarse));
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
    PetscCall(schur_set(map, blocks[0], blocks[2], blocks[1], pressure));
    PetscCall(KSPSetFromOptions(solvers[0]));
    PetscCall(KSPSetFromOptions(solvers[1]));
    return PetscFree(solvers);
}

PetscErrorCode precondition_make(const Operator *map, Preconditioner kind, KSP *solver)
{
    Mat blocks[4], whole;
    PC fields;
    for (int k = 0; k < COUNT_OF(DEFAULTS); k++)
        PetscCall(ranks_default("", DEFAULTS[k][0], DEFAULTS[k][1]));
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
