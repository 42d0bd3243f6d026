/* One pass through the stages, and what it changed. */
#ifndef FLOTSAM_COUPLE_PASS_H
#define FLOTSAM_COUPLE_PASS_H

#include "couple/coupler.h"

/* Start from {0}, and release with pass_clear. Lengths are the largest at any node of a surface or a hull; a
 * body's velocity counts by how far it goes in the time given to pass_run. */
typedef struct {
    double change;       /* of the heights, poses and bodies' velocities, as a length */
    double motion;       /* of those in the whole step; 0 in a steady solve */
    double speed;        /* the fluid's largest component */
    double speed_change; /* and the largest change in one */
    bool rebuilt;        /* the mesh is a new one, and the speed's change is not known */
    long size;
    double *residual; /* [size]: the changes */
    double *velocity; /* the fluid's as it came in, less as it left */
} PassChange;

/* Numbers the pass, and signs the frame. */
void pass_prepare(Coupler *coupler, int number);
/* Runs the stages, and corrects the flow and the heights, by the modes, for the change in the bodies'
 * velocities. A stage's `failure` is taken out of the frame, and is the error. */
bool pass_run(Coupler *coupler, double time, PassChange *pass, Error *error);
/* Replaces the frame's state by Anderson's mix of the last passes'. */
void pass_accelerate(Coupler *coupler, const PassChange *pass);
void pass_clear(PassChange *pass);

/* Whether the passes have nothing to agree on: no surface, and no body that is free. */
bool pass_is_uncoupled(const Domain *domain);

#endif
