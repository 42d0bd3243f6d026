/* The implicit balance of all the bodies' free directions at once. The fluid's load is taken as linear about
 * the pass's own: by the modes in the velocities, and by the hydrostatic stiffness in the poses. */
#ifndef FLOTSAM_BODY_BALANCE_H
#define FLOTSAM_BODY_BALANCE_H

#include "body/dynamics.h"

/* Sets the frame's poses and velocities, and its loads to those that the linear law gives for them. */
bool balance_solve(const Bodies *bodies, Frame *frame, Error *error);

/* The bodies' rows of the residual. `loads` [count][6] gets the load that is out of balance in each free
 * direction, and zero in the others. `rates` [count][POSE_SIZE] gets the pose's rate that the velocity
 * implies, less the difference formula's. */
bool balance_residual(const Bodies *bodies, const Frame *frame, double *loads, double *rates, Error *error);

#endif
