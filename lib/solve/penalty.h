/* The augmented-Lagrangian preconditioner (Benzi and Olshanskii, SIAM J. Sci. Comput. 28, 2006): an exact
 * solve with the penalised matrix
 *
 *     P = [ A   B'         ]
 *         [ B   -epsilon M ].
 *
 * The pressure is discontinuous, so M is block diagonal and S = M^-1 / epsilon is found cell by cell.
 * Eliminating the pressure from P (dv, dp) = (r_v, r_p) leaves
 *
 *     (A + B' S B) dv = r_v + B' S r_p,      dp = S (B dv - r_p),
 *
 * and the Schur complement A + B' S B is factored by sparse LU. A Penalty keeps copies of the B, S and
 * constraints that it was factored with, because 1 / epsilon would magnify any mismatch between the factors
 * and a later system's. */
#ifndef FLOTSAM_SOLVE_PENALTY_H
#define FLOTSAM_SOLVE_PENALTY_H

#include "solve/sparse.h"
#include "solve/system.h"

/* All the systems given to one Penalty must have the same cells and periodic masters. */
typedef struct Penalty Penalty;

Penalty *penalty_new(void);
void penalty_free(Penalty *penalty);

/* Assembles and factors A + B' S B, with the epsilon of system_epsilon. */
bool penalty_factor(Penalty *penalty, const SaddleSystem *system, Error *error);
/* The same, for factors that will serve only a few solves, and no transposed ones. If `symmetric`, Cholesky's
 * factor of the symmetric part is used where it exists. Cells that solve/condensed.h accepts are condensed.
 */
bool penalty_factor_cheaply(Penalty *penalty, const SaddleSystem *system, bool symmetric, Error *error);
/* The matrix that holds the latest LU factors, or NULL if there are none or the latest factor is Cholesky's.
 * The Penalty owns it, and may replace it in any factorisation. */
Sparse *penalty_matrix(const Penalty *penalty);
/* The cost of the latest factorisation, as a number of solves. */
double penalty_factor_cost(const Penalty *penalty);

/* Sets `block` [dim n][dim n] to one cell's part of A + B' S B. The directions of a node that is only partly
 * free are decoupled, and the rows of one that is not free at all are left whole. */
void penalty_cell_matrix(const SaddleSystem *system, long cell, double *block);

/* Replaces a residual (r_v, r_p) by the correction (dv, dp). system_restrict must already have been applied
 * to r_v. */
void penalty_precondition(Penalty *penalty, double *residual);
/* Replaces a force [node_count][dim] by the velocity (A + B' S B)^-1 force, under homogeneous constraints. If
 * `transposed`, the matrix is transposed. */
void penalty_solve_velocity(Penalty *penalty, bool transposed, double *force);

#endif
