/* A body's way through one step, by GSL's Runge-Kutta-Fehlberg or Adams method. The state is the pose and the
 * momenta about the centre, in the world's axes: Newton's and Euler's equations, in the form that needs no
 * principal axes and lets any direction be held.
 *
 * Weight, `force`, `torque` and the held velocities are followed within the step. The fluid's load is known
 * only at its end. So it has the impulse that the fluid's own difference formula gives it, and the trend of
 * the last two impulses. That has the fluid's order, and does not ring for a light body as a line between the
 * loads at the two ends would. */
#ifndef FLOTSAM_BODY_TRAJECTORY_H
#define FLOTSAM_BODY_TRAJECTORY_H

#include "body/dynamics.h"
#include "domain/unit_response.h"

static inline bool trajectory_is_used(const Case *setup)
{
    return setup->method.body != BODY_IMPLICIT && !setup->time.steady;
}

/* Refuses a body that has no inertia in a free direction. */
bool trajectory_check_inertia(const Domain *domain, int body, const Inertia *inertia, const double *pose,
                              Error *error);

/* Fails if the fluid outweighs a body whose spring would turn it through over a radian of its swing in the
 * step, were it in a vacuum. */
bool trajectory_check_springs(const Bodies *bodies, const UnitResponses *modes, Error *error);

/* The pose at the step's end, were the free velocities to change evenly to these. */
bool trajectory_predict_pose(const Bodies *bodies, int body, const double *velocity, double pose[POSE_SIZE],
                             Error *error);

/* Follows the body under `load`, the fluid's and the contacts' at the step's end. Sets the pose and velocity
 * that it reaches, and its row of body.impulse. */
bool trajectory_integrate(const Bodies *bodies, int body, const double *load, double pose[POSE_SIZE],
                          double velocity[DIRECTIONS], Error *error);

/* About the load at the step's end that would add `gain` to that velocity. */
void trajectory_equivalent_load(const Bodies *bodies, int body, const double *pose, const double *gain,
                                double load[DIRECTIONS]);

#endif
