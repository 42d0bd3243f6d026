/* The factors of A + B' M^-1 B / epsilon, and the augmented-Lagrangian step that they give. They keep the B,
 * M and free directions that they were made with: with newer ones, the penalty would magnify the difference.
 */
#ifndef FLOTSAM_SOLVE_PENALTY_H
#define FLOTSAM_SOLVE_PENALTY_H

#include "solve/sparse.h"
#include "solve/system.h"

/* It serves systems with the same cells and masters. */
typedef struct Penalty Penalty;

Penalty *penalty_new(void);
void penalty_free(Penalty *penalty);

bool penalty_factor(Penalty *penalty, const SaddleSystem *system, Error *error);
/* The matrix that holds the factors, or NULL before the first. A new factorisation may replace it. */
Sparse *penalty_matrix(const Penalty *penalty);

/* Turns a residual, restricted as by system_restrict, into the change of state that would remove it from
 * the factored system, were that compressible by epsilon. */
void penalty_precondition(Penalty *penalty, double *residual);
/* The velocity that a force [node_count][dim] drives, in place, in that system or its transpose. */
void penalty_solve_velocity(Penalty *penalty, bool transposed, double *force);

#endif
