/* One pass: an iteration of the coupling, which runs the five stages once and measures how much they changed
 * the state.
 *
 * The "interface state" is the free surface's heights with the bodies' poses and velocities. It determines
 * the fluid's domain and its boundary values, so the coupling has converged when the interface state stops
 * changing. */
#ifndef FLOTSAM_COUPLE_PASS_H
#define FLOTSAM_COUPLE_PASS_H

#include "couple/coupler.h"

/* What a pass changed. Initialise it to {0}, and release it with pass_clear.
 *
 * Every component of the interface state is scaled to a length: rotations are multiplied by the hull's
 * radius, and the bodies' velocities by the `time_scale` of pass_run. All the norms are maximum norms. */
typedef struct {
    double interface_change; /* the norm of interface_update */
    double step_motion;      /* the norm of the interface state's change over the time step; 0 if steady */
    double speed;            /* the norm of the fluid's velocity after the pass */
    double velocity_change;  /* the norm of velocity_difference */
    bool mesh_rebuilt;
    long interface_size;
    /* [interface_size]: the interface state after the pass, minus that before it. */
    double *interface_update;
    /* [node_count][dim]: the fluid's velocity before the pass, minus that after it. If the mesh was
     * rebuilt, the velocity before counts as zero. */
    double *velocity_difference;
    bool idle; /* the stages are a --loop, and left the velocity at every cell's centre as it was */
    double stress_misfit; /* of fluid/viscosity_iteration.h; 0 for a Newtonian fluid */
} PassChange;

/* Puts the pass's number in the frame, and resets the frame's provenance to couple's own line. */
void pass_prepare(Coupler *coupler, int number);
/* Runs the stages, and then corrects the flow and the heights for the change that bodystep made to the
 * bodies' velocities. If a stage reported a `failure` in the frame, it is moved to the error. */
bool pass_run(Coupler *coupler, double time_scale, PassChange *pass, Error *error);
/* Replaces the frame's unknowns by Anderson's next iterate. The residual that it minimises is
 * interface_update, and the fluid's velocity and pressure are combined with the same coefficients. */
void pass_accelerate(Coupler *coupler, const PassChange *pass);
void pass_clear(PassChange *pass);

/* Whether the fluid is the only unknown: there is no free surface and no free body. */
bool pass_is_uncoupled(const Domain *domain);

#endif
