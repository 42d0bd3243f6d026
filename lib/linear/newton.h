/* Newton's method for a steady state, R(y, 0) = 0, on the fluid, the surface and the bodies together. Each
 * iteration solves
 *
 *     (J + s M) dy = -R,
 *
 * and takes the longest of dy, dy / 2, ... that keeps the mesh valid and passes Deuflhard's test of natural
 * monotonicity. The shift s is negligible, and only fixes what nothing else does, such as the uniform flow
 * between periodic slip walls. If no fraction of a step passes, s is raised, so that an iteration is a step
 * of backward Euler in pseudo-time, and it then falls again with each success. */
#ifndef FLOTSAM_LINEAR_NEWTON_H
#define FLOTSAM_LINEAR_NEWTON_H

#include "linear/linearised.h"

typedef struct {
    double tolerance; /* on the relative change that an iteration makes */
    bool may_track;   /* a surface of heights that becomes steep may change to a tracked one */
    int count, limit; /* the iterations so far, and the most that are allowed */
    /* Called after each iteration. It may end the solve by failing. */
    bool (*report)(void *context, int count, double change, Error *error);
    void *context;
} NewtonSolve;

/* Iterates from the frame's state, and remeshes where a time step would. The domain stays loaded from the
 * frame. */
bool newton_solve(NewtonSolve *solve, Domain *domain, Frame *frame, Error *error);

/* The parts that linear/arclength.h shares. */

/* The negligible shift, as a combination. */
Combination newton_matrix(const Coupled *system);
/* Whether the base state is at rest, and no force on the fluid is known to drive it. */
bool newton_may_rest(const Coupled *system);
/* For a state that may rest: removes the unknown velocity in each of a body's free directions that has no
 * position and no applied load. At rest only the mesh's asymmetry loads it, and in water that would drive a
 * fast drift or spin. */
bool newton_hold_unloaded_bodies(Coupled *system, Error *error);
/* The relative size of a step. While *resting, its velocities are removed: in water, the flow that a shape's
 * error drives is far too fast for the linearisation. Once the shape has converged, a flow that remains is
 * real, and *resting becomes false. */
double newton_measure(const Coupled *system, double tolerance, bool *resting, double *change);
/* Fails if the gauge's source in the last step shows that the sides add or remove liquid. */
bool newton_check_volume(const Coupled *system, const double *change, Error *error);
/* Remeshes if the mesh is distorted, or changes to a tracked surface if it may and the heights are steep. A
 * mesh that cannot be rebuilt is kept. Returns whether there is a new mesh. */
bool newton_renew_mesh(bool is_distorted, bool may_track, Domain *domain, Frame *frame);

#endif
