/* The residual R(y, dy/dt) of the discrete equations of fluid, free surface and bodies together.
 *
 * The state y is a frame's velocity, pressure, heights, poses and bodies' velocities, and the mesh is a
 * function of it. dy/dt is the frame's BDF formula on y and its history, and is zero in a steady solve.
 * Apart from the speed limit of body/contact.h, nothing else in R depends on the time step, so a steady state
 * is a fixed point of the time stepping.
 *
 * Each stage computes its own rows of R by the same code as here, and corrects its own part of y from them. A
 * pass is thus one block Gauss-Seidel sweep on R = 0, in a time step and in a steady solve alike. */
#ifndef FLOTSAM_COUPLE_RESIDUAL_H
#define FLOTSAM_COUPLE_RESIDUAL_H

#include "domain/domain.h"

typedef enum {
    RESIDUAL_MOMENTUM,   /* [node_count][dim]: a force */
    RESIDUAL_CONTINUITY, /* [cell_count][1 + dim]: a volume flux, and its first moments */
    RESIDUAL_KINEMATIC,  /* [surface_count]: a volume flux */
    RESIDUAL_BODY_LOAD,  /* [body_count][6]: a force, or a torque */
    RESIDUAL_BODY_POSE,  /* [body_count][POSE_SIZE]: a speed. A steady solve leaves a settling or spinning
                            body's speed here */
    RESIDUAL_BLOCKS
} ResidualBlock;

/* Initialise it to {0}, and release it with residual_clear. All its evaluations must belong to one run. */
typedef struct {
    long starts[RESIDUAL_BLOCKS + 1]; /* where each block begins in `values`, and where the last ends */
    double *values;
    Frame frame;      /* a copy of the state, on which the rows are computed */
    Domain domain;    /* loaded from that copy */
    void *mesh_cache; /* the cache of the remap stage, which moves the copy's mesh */
} Residual;

/* Refuses a [method] that solves other equations than R = 0, because it has unknowns or terms of its own. */
bool residual_check_methods(const Case *setup, Error *error);
/* Fills `values`. The frame must hold its time history, as the frame of any pass does. It is not changed. */
bool residual_evaluate(Residual *residual, const Frame *frame, Error *error);
/* The largest magnitude in a block. */
double residual_norm(const Residual *residual, ResidualBlock block);
void residual_clear(Residual *residual);

#endif
