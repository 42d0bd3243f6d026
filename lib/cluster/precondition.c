/* Assembles the nested matrix [A B'; B -epsilon M], from which PETSc builds the preconditioner, and
 * configures the field split. The splits' names are the prefixes of their options. */
#include "cluster/precondition.h"

#include "base/memory.h"
#include "cluster/matrices.h"
#include "cluster/multigrid.h"
#include "cluster/petsc_runtime.h"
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

/* A two-level cycle for A. Algebraic multigrid is slow to coarsen Q2 elements, so the first coarsening is
 * geometric, from Q2 to Q1, with the Galerkin coarse matrix. The smoother is one sweep of block Jacobi with
 * ILU(0). */
static PetscErrorCode set_multigrid(const Operator *op, Mat momentum, PC multigrid)
{
    Mat interpolation, coarse;
    MatNullSpace motions;
    KSP coarse_solver;
    PC coarse_inverse;
    PetscCall(matrices_interpolation(op, &interpolation));
    PetscCall(MatPtAP(momentum, interpolation, MAT_INITIAL_MATRIX, 1, &coarse));
    PetscCall(MatProductClear(coarse));
    PetscCall(matrices_rigid_motions(op, &motions));
    PetscCall(MatSetNearNullSpace(coarse, motions));
    PetscCall(PCSetType(multigrid, PCMG));
    PetscCall(PCMGSetLevels(multigrid, 2, NULL));
    PetscCall(PCMGSetInterpolation(multigrid, 1, interpolation));
    PetscCall(PCMGGetCoarseSolve(multigrid, &coarse_solver));
    PetscCall(KSPSetOperators(coarse_solver, coarse, coarse));
    PetscCall(KSPGetPC(coarse_solver, &coarse_inverse));
    PetscCall(multigrid_set_defaults(coarse_inverse, coarse));
    PetscCall(MatNullSpaceDestroy(&motions));
    PetscCall(MatDestroy(&coarse));
    return MatDestroy(&interpolation);
}

/* The diagonal matrix -epsilon M. */
static PetscErrorCode make_penalty_block(const Operator *op, Mat *penalty)
{
    const PetscInt size = op->system->cell_count * (1 + op->system->dim);
    Vec mass;
    PetscCall(matrices_pressure_mass(op, &mass));
    PetscCall(matrices_scale_by_cell(op, system_epsilon, mass));
    PetscCall(VecScale(mass, -1));
    PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, size, size, PETSC_DETERMINE, PETSC_DETERMINE, 1, NULL, 0, NULL,
                           penalty));
    PetscCall(MatDiagonalSet(*penalty, mass, INSERT_VALUES));
    return VecDestroy(&mass);
}

/* Names the two fields, and chooses the factorisation. For MUMPS (`direct`) the pressure is eliminated first,
 * which leaves A + B' M^-1 B / epsilon as the Schur complement. */
static PetscErrorCode split_fields(Mat whole, bool direct, PC fields)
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

/* Sets the two inner solvers of the block preconditioner. `blocks` is A, B', B, -epsilon M. */
static PetscErrorCode set_blocks(const Operator *op, const Mat blocks[4], PC fields)
{
    KSP *solvers;
    PC velocity, pressure;
    PetscInt count;
    PetscCall(PCSetUp(fields));
    PetscCall(PCFieldSplitGetSubKSP(fields, &count, &solvers));
    PetscCall(KSPGetPC(solvers[0], &velocity));
    PetscCall(KSPGetPC(solvers[1], &pressure));
    PetscCall(set_multigrid(op, blocks[0], velocity));
    PetscCall(schur_set(op, blocks[0], blocks[2], blocks[1], pressure));
    PetscCall(KSPSetFromOptions(solvers[0]));
    PetscCall(KSPSetFromOptions(solvers[1]));
    return PetscFree(solvers);
}

PetscErrorCode precondition_make(const Operator *op, Preconditioner kind, KSP *solver)
{
    Mat blocks[4], whole;
    PC fields;
    for (int k = 0; k < COUNT_OF(DEFAULTS); k++)
        PetscCall(petsc_set_default("", DEFAULTS[k][0], DEFAULTS[k][1]));
    PetscCall(matrices_momentum(op, &blocks[0]));
    PetscCall(matrices_divergence(op, &blocks[2]));
    PetscCall(MatTranspose(blocks[2], MAT_INITIAL_MATRIX, &blocks[1]));
    PetscCall(make_penalty_block(op, &blocks[3]));
    PetscCall(MatCreateNest(PETSC_COMM_WORLD, 2, NULL, 2, NULL, blocks, &whole));
    PetscCall(KSPCreate(PETSC_COMM_WORLD, solver));
    PetscCall(KSPSetOperators(*solver, op->matrix, whole));
    PetscCall(KSPGetPC(*solver, &fields));
    PetscCall(split_fields(whole, kind == PRECONDITIONER_MUMPS, fields));
    PetscCall(KSPSetFromOptions(*solver));
    if (kind == PRECONDITIONER_BLOCK)
        PetscCall(set_blocks(op, blocks, fields));
    for (int k = 0; k < 4; k++)
        PetscCall(MatDestroy(&blocks[k]));
    return MatDestroy(&whole);
}
