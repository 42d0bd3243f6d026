/* Integrates a body's motion through one time step by GSL's adaptive Runge-Kutta-Fehlberg or Adams method,
 * for `[method] body = rkf` or `adams`. The state is the pose, the linear momentum P, and the angular
 * momentum H about the body's centre, in the world's axes:
 *
 *     dP/dt = F,    dH/dt = T - U x P,
 *
 * with the symbols of body/dynamics.h. This form needs no principal axes, and lets any direction be
 * prescribed.
 *
 * The weight, the case's `force` and `torque`, and the prescribed velocities are evaluated within the step.
 * The fluid's load is known only at the step's end, so it is modelled as linear in time. Its mean gives the
 * impulse that the fluid's own BDF formula implies, and its rate of change comes from the means of this step
 * and the last. That has the fluid's order of accuracy, and does not make a light body oscillate from step to
 * step, as interpolation between the loads at the two ends would. */
#ifndef FLOTSAM_BODY_TRAJECTORY_H
#define FLOTSAM_BODY_TRAJECTORY_H

#include "body/dynamics.h"
#include "domain/unit_response.h"

static inline bool trajectory_is_used(const Case *setup)
{
    return setup->method.body != BODY_IMPLICIT && !setup->time.steady;
}

/* Refuses a body whose mass matrix is singular in its free directions. */
bool trajectory_check_inertia(const Domain *domain, int body, const Inertia *inertia, const double *pose,
                              Error *error);

/* The added mass does not act within the step, so a light body on a stiff spring would oscillate there at its
 * frequency in a vacuum. This fails if, in a free direction, the fluid's response outweighs the body's mass
 * m, and the spring's stiffness k has k dt^2 > m. */
bool trajectory_check_springs(const Bodies *bodies, const UnitResponses *responses, Error *error);

/* The pose at the step's end, if the free velocities change linearly in time to `velocity`. */
bool trajectory_predict_pose(const Bodies *bodies, int body, const double *velocity, double pose[POSE_SIZE],
                             Error *error);

/* Integrates under `load`, which is the fluid's and the contacts' load at the step's end. Sets the pose and
 * the velocity that the body reaches, and its row of body.impulse. */
bool trajectory_integrate(const Bodies *bodies, int body, const double *load, double pose[POSE_SIZE],
                          double velocity[DIRECTIONS], Error *error);

/* Approximately the load at the step's end that would change the final velocity by `velocity_change`: w_0
 * times the mass matrix times that change. */
void trajectory_equivalent_load(const Bodies *bodies, int body, const double *pose,
                                const double *velocity_change, double load[DIRECTIONS]);

#endif
