/* The coupling iteration: a block Gauss-Seidel fixed-point iteration that drives the residual of
 * couple/residual.h to zero. Each iteration is one pass through the stages. A time step
 * (couple/step_iteration.h) and a steady solve (couple/steady_iteration.h) run this same loop, each with its
 * own PassControl. */
#ifndef FLOTSAM_COUPLE_PASS_LOOP_H
#define FLOTSAM_COUPLE_PASS_LOOP_H

#include "couple/pass.h"

/* Release `change` with pass_clear. */
typedef struct {
    Coupler *coupler;
    int count, limit;  /* the passes made so far, and the most that are allowed */
    double time_scale; /* multiplies a change in a body's velocity, to make it a length */
    PassChange change; /* what the last pass changed */
} PassLoop;

/* VERDICT_REPEAT continues too, but without learning from the last pass. */
typedef enum { VERDICT_CONTINUE, VERDICT_REPEAT, VERDICT_CONVERGED, VERDICT_DIVERGED } PassVerdict;

/* The steps of the loop that differ between its users. Each function is given the `context` of
 * pass_loop_run. */
typedef struct {
    /* Sets up the frame for the next pass. It may be NULL. */
    void (*prepare)(void *context);
    /* Applies the stopping rule, after a pass in which no stage failed. */
    PassVerdict (*test_convergence)(void *context);
    /* Improves the state from which the next pass will start. */
    void (*accelerate)(void *context);
    /* Fills the error, if the passes have diverged or reached their limit. */
    void (*report_divergence)(void *context, Error *error);
} PassControl;

/* Iterates from the frame's state. After a failure whose kind has a remedy in couple/remedy.h, the frame can
 * be used for another attempt. */
bool pass_loop_run(PassLoop *loop, const PassControl *control, void *context, Error *error);

#endif
