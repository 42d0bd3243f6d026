/* The serial solver of the saddle-point system K y = f of solve/system.h: left-preconditioned restarted GMRES
 * on the velocity and pressure together. The preconditioner P is the augmented-Lagrangian one of
 * solve/penalty.h. Its LU factors are reused for later systems on the same cells for as long as that is
 * cheaper than factoring again.
 *
 * All norms are Euclidean, after the pressure has been scaled to a velocity. Because P is close to K, the
 * preconditioned residual e = |P^-1 (f - K y)| estimates the error in y.
 *
 * Stopping. With e0 the value of e at the start of a cycle, the target is
 *
 *     max(tolerance |y|,  1e-6 tolerance |guess|,  min(0.02 e0, relaxed_tolerance |y|)).
 *
 * A cycle ends when e <= max(target, 1e-10 e0), or after 40 iterations. The target is then found again with
 * the new |y|, and the result is accepted if max(e, 1e-10 e0) <= 2 target. The solver gives up after 8
 * cycles.
 *
 * Refactorisation. Let C be the cost of a factorisation, counted in solves (sparse_factor_cost). Factors of
 * an earlier system are replaced
 *   - before a solve, if the cycles that reused them took more than C iterations in all, not counting
 *     each cycle's first;
 *   - after k >= 3 iterations of a cycle, if the iterations still needed at the mean rate so far,
 *     k log(e / target) / log(e0 / e), exceed C;
 *   - after any other cycle whose result is not accepted.
 *
 * Under a tracked surface the factors are those of solve/condensed.h, and at first of the symmetric part. New
 * ones then need several iterations too, so the rules above count only those beyond the latest new factor's
 * own. LU takes over, until the factors are dropped, if the symmetric part is indefinite or if a cycle with a
 * new factor of it would need more than 30 further iterations.
 *
 * SADDLE_AUGMENTED factors every system, and takes up to 200 Uzawa steps y += P^-1 (f - K y) without
 * GMRES. */
#ifndef FLOTSAM_SOLVE_SADDLE_POINT_H
#define FLOTSAM_SOLVE_SADDLE_POINT_H

#include "base/error.h"
#include "solve/system.h"

/* All the systems given to one solver must have the same cells and periodic masters. */
typedef struct SaddleSolver SaddleSolver;

SaddleSolver *saddle_new(const SaddleSystem *system);
void saddle_free(SaddleSolver *solver);

/* Drops the factors, so that later solutions do not depend on earlier systems, even by rounding. */
void saddle_drop_factors(SaddleSolver *solver);

/* On entry `state` is a guess that satisfies the Dirichlet conditions. On return it is the solution, to the
 * relative `tolerance`. `force` is [node_count][dim], or NULL for zero. */
bool saddle_solve(SaddleSolver *solver, const SaddleSystem *given, const double *force, double tolerance,
                  double *state, Error *error);
/* Whether the last solve ended with a factor of the symmetric part, and not with LU factors. */
bool saddle_is_symmetric(const SaddleSolver *solver);
/* e / |y| at the end of the last solve. */
double saddle_last_error(const SaddleSolver *solver);

#endif
