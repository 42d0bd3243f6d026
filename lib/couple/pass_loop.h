/* The fixed-point iteration that drives the residual of couple/residual.h to zero: passes through the stages
 * until they agree. A time step and a steady solve run the same loop, and differ only in the control that
 * they give it. */
#ifndef FLOTSAM_COUPLE_PASS_LOOP_H
#define FLOTSAM_COUPLE_PASS_LOOP_H

#include "couple/pass.h"

/* Release `pass` with pass_clear. */
typedef struct {
    Coupler *coupler;
    int number, most; /* of passes: made so far, and allowed in all */
    double time;      /* turns a change in a body's velocity into a length */
    PassChange pass;  /* what the last pass changed */
} PassLoop;

typedef enum { VERDICT_CONTINUE, VERDICT_CONVERGED, VERDICT_DIVERGED } PassVerdict;

/* Each function is given the `context` of pass_loop_run. */
typedef struct {
    /* Sets up the frame for the next pass; or NULL. */
    void (*prepare)(void *context);
    /* Judges a pass that succeeded. */
    PassVerdict (*judge)(void *context);
    /* Improves the state from which the next pass will start. */
    void (*accelerate)(void *context);
    /* Says why passes that all succeeded did not converge. */
    void (*explain)(void *context, Error *error);
} PassControl;

/* Takes passes from the frame's state. On failure, couple/remedy.h says from the error's kind whether another
 * attempt can succeed; if so, the frame is left fit for one. */
bool pass_loop_run(PassLoop *loop, const PassControl *control, void *context, Error *error);

#endif
