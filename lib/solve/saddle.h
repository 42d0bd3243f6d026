/* The solver of the velocity-pressure system. It runs GMRES on (v, p), preconditioned by solve/penalty.h's
 * step, and keeps the factors for later systems on the same cells while that is cheaper than new ones. */
#ifndef FLOTSAM_SOLVE_SADDLE_H
#define FLOTSAM_SOLVE_SADDLE_H

#include "base/error.h"
#include "solve/system.h"

/* A solver serves systems with the same cells and masters. */
typedef struct Saddle Saddle;

Saddle *saddle_new(const SaddleSystem *system);
void saddle_free(Saddle *solver);

/* Drops the factors, so that later answers owe nothing to earlier systems. */
void saddle_forget(Saddle *solver);

/* `state` comes in as a guess that has the given directions right, and leaves within `tolerance` of the
 * answer, relative to its size. `force` is [node_count][dim], or NULL for none. */
bool saddle_solve(Saddle *solver, const SaddleSystem *given, const double *force, double tolerance,
                  double *state, Error *error);

#endif
