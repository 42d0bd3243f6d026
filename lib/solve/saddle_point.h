/* The solver of the velocity-pressure system. It runs GMRES on (v, p), preconditioned by solve/penalty.h's
 * step, and keeps the factors for later systems on the same cells while that is cheaper than new ones. */
#ifndef FLOTSAM_SOLVE_SADDLE_POINT_H
#define FLOTSAM_SOLVE_SADDLE_POINT_H

#include "base/error.h"
#include "solve/system.h"

/* A solver serves systems with the same cells and masters. */
typedef struct SaddleSolver SaddleSolver;

SaddleSolver *saddle_new(const SaddleSystem *system);
void saddle_free(SaddleSolver *solver);

/* Drops the factors, so that later answers owe nothing to earlier systems. */
void saddle_drop_factors(SaddleSolver *solver);

/* `state` comes in as a guess that has the given directions right, and leaves within `tolerance` of the
 * answer, relative to its size. `force` is [node_count][dim], or NULL for none. */
bool saddle_solve(SaddleSolver *solver, const SaddleSystem *given, const double *force, double tolerance,
                  double *state, Error *error);

#endif
