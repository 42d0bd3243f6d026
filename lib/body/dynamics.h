/* Newton's and Euler's laws for the bodies of a frame. Loads and momenta have six components, in the world's
 * axes; a torque is about the body's centre, which need not be its mass centre. */
#ifndef FLOTSAM_BODY_DYNAMICS_H
#define FLOTSAM_BODY_DYNAMICS_H

#include "body/inertia.h"
#include "domain/clock.h"
#include "fem/rigid.h"

/* A view of a frame. */
typedef struct {
    const Domain *domain;
    int count;
    Clock clock;
    const Inertia *inertias; /* [count] */
    double *poses;           /* [count][POSE_SIZE] */
    double *velocities;      /* [count][DIRECTIONS] */
    double *impulses;        /* likewise; NULL unless body/trajectory.h follows the bodies through a step */
    const double *past_poses, *past_velocities, *past_impulses; /* [clock.levels] of each, or NULL */
} Bodies;

bool bodies_view(Bodies *bodies, const Domain *domain, const Frame *frame, Error *error);

/* From the centre to the mass centre. */
void dynamics_mass_centre_offset(int dim, const Inertia *inertia, const double *pose, double arm[3]);
/* The linear momentum, and the angular momentum about the mass centre. */
void dynamics_momentum(int dim, const Inertia *inertia, const double *pose, const double *velocity,
                       double momentum[DIRECTIONS]);
/* Adds the body's weight, and the case's force and torque. */
bool dynamics_add_applied_loads(const Bodies *bodies, int body, double time, const double *pose,
                                const double *velocity, double load[DIRECTIONS], Error *error);
/* The case's `velocity` and `spin`: in the held directions, or in all. */
bool dynamics_prescribe_velocity(const Domain *domain, int body, double time, bool all,
                                 double velocity[DIRECTIONS], Error *error);

/* The pose that the difference formula gives for this velocity. */
void dynamics_integrate_pose(const Bodies *bodies, int body, const double *velocity, double pose[POSE_SIZE]);
/* Takes from the load what the difference formula says that it takes to reach this state. */
void dynamics_subtract_inertia(const Bodies *bodies, int body, const double *pose, const double *velocity,
                               double load[DIRECTIONS]);

#endif
