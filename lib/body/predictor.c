/* Integrates each pose by the same method as bodystep will, so that it is consistent with the predicted
 * velocity. */
#include "body/predictor.h"

#include "body/trajectory.h"

bool body_predict(const Domain *domain, Frame *frame, Error *error)
{
    Bodies bodies;
    if (!bodies_view(&bodies, domain, frame, error))
        return false;
    for (int body = 0; body < bodies.count; body++) {
        double *velocity = bodies.velocities + (long)body * DIRECTIONS;
        if (!dynamics_prescribe_velocity(domain, body, bodies.clock.time, false, velocity, error))
            return false;
        double *pose = bodies.poses + (long)body * POSE_SIZE;
        if (!trajectory_is_used(domain->setup))
            dynamics_integrate_pose(&bodies, body, velocity, pose);
        else if (!trajectory_predict_pose(&bodies, body, velocity, pose, error))
            return false;
    }
    return true;
}
