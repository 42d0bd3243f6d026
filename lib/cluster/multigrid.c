/* Chooses GAMG or LU by the matrix's size, and gives the options as defaults so that the user's can override
 * them. */
#include "cluster/multigrid.h"

#include "base/memory.h"
#include "cluster/petsc_runtime.h"

/* The most unknowns on the coarsest level. The limit is high because a coarser level cannot resolve
 * convection, and its correction would then increase the error. */
#define MOST_FACTORED "20000"

PetscErrorCode multigrid_set_defaults(PC inverse, Mat matrix)
{
    static const char *const defaults[][2] = {
        {"pc_factor_mat_solver_type", "mumps"},
        {"pc_gamg_coarse_eq_limit", MOST_FACTORED},
        {"pc_gamg_aggressive_coarsening", "0"},
        {"pc_gamg_use_parallel_coarse_grid_solver", "true"},
        {"mg_coarse_ksp_type", "preonly"},
        {"mg_coarse_pc_type", "lu"},
        {"mg_coarse_pc_factor_mat_solver_type", "mumps"},
        /* An aggregate of one or two nodes has fewer independent motions than a rigid body, which makes the
         * coarse matrix singular, so MUMPS is told to detect null pivots. */
        {"mg_coarse_mat_mumps_icntl_24", "1"}};
    const char *prefix;
    PetscInt size;
    PetscCall(PCGetOptionsPrefix(inverse, &prefix));
    PetscCall(MatGetSize(matrix, &size, NULL));
    for (int k = 0; k < COUNT_OF(defaults); k++)
        PetscCall(petsc_set_default(prefix, defaults[k][0], defaults[k][1]));
    return PCSetType(inverse, size <= strtol(MOST_FACTORED, NULL, 10) ? PCLU : PCGAMG);
}
