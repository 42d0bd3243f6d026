/* The terms of the Newton-Euler equations of the rigid bodies.
 *
 * A body's pose locates its centre, a reference point that need not be its mass centre. Let U be the centre's
 * velocity, omega the angular velocity, Q the rotation matrix, and r the vector from the centre to the mass
 * centre. With the mass m, and the inertia tensor I in the body's axes,
 *
 *     P = m (U + omega x r),    dP/dt = F,
 *     L = Q I Q' omega,         dL/dt + r x dP/dt = T,
 *
 * where F is the total force and T the total torque about the centre. Velocities (U, omega), momenta (P, L)
 * and loads (F, T) each have six components, in the world's axes. A direction is either free, and obeys its
 * equation, or has a velocity that the case prescribes. */
#ifndef FLOTSAM_BODY_DYNAMICS_H
#define FLOTSAM_BODY_DYNAMICS_H

#include "body/inertia.h"
#include "body/links.h"
#include "domain/clock.h"
#include "fem/rigid.h"

/* A view of the bodies' arrays in a frame, from which it borrows. */
typedef struct {
    const Domain *domain;
    int count;
    Clock clock;
    const Inertia *inertias; /* [count] */
    double *poses;           /* [count][POSE_SIZE] */
    double *velocities;      /* [count][DIRECTIONS] */
    double *impulses;        /* [count][DIRECTIONS]; NULL unless body/trajectory.h is used */
    const double *past_poses, *past_velocities,
        *past_impulses; /* [clock.levels] of each; NULL if there are none */
    Links links;
    const double *travel; /* body.travel [count][3], or NULL */
} Bodies;

/* Adds the periods that the body has travelled (remap/seam.h) to a position of it in the mesh. */
void bodies_add_travel(const Bodies *bodies, long body, double position[3]);

bool bodies_view(Bodies *bodies, const Domain *domain, const Frame *frame, Error *error);

/* The vector r from the centre to the mass centre, in the world's axes. */
void dynamics_mass_centre_offset(int dim, const Inertia *inertia, const double *pose, double offset[3]);
/* The linear momentum P, and the angular momentum L about the mass centre. */
void dynamics_momentum(int dim, const Inertia *inertia, const double *pose, const double *velocity,
                       double momentum[DIRECTIONS]);
/* Adds to `load` the body's weight, the inertial loads of a moving tank, and the `force` and `torque` that
 * the case gives it. */
bool dynamics_add_applied_loads(const Bodies *bodies, int body, double time, const double *pose,
                                const double *velocity, double load[DIRECTIONS], Error *error);
/* Sets the velocity to the case's `velocity` and `spin`: in the prescribed directions or, if `all`, in every
 * direction. */
bool dynamics_prescribe_velocity(const Domain *domain, int body, double time, bool all,
                                 double velocity[DIRECTIONS], Error *error);

/* The pose at the new time for which the BDF formula gives this velocity. */
void dynamics_integrate_pose(const Bodies *bodies, int body, const double *velocity, double pose[POSE_SIZE]);
/* Subtracts the inertial terms (dP/dt, dL/dt + r x dP/dt) from `load`. The derivatives are the BDF formula on
 * the momenta of this state and of the earlier levels. In a steady solve they are zero. */
void dynamics_subtract_inertia(const Bodies *bodies, int body, const double *pose, const double *velocity,
                               double load[DIRECTIONS]);

#endif
