/* Integrates each pose by the same method as bodystep will, so that it is consistent with the predicted
 * velocity. */
#include "body/predictor.h"

#include "base/vector.h"
#include "body/collision.h"
#include "body/coulomb_step.h"
#include "body/trajectory.h"
#include "domain/arrays.h"

bool body_impact_since(const Frame *frame, double time)
{
    return frame_real(frame, FRAME_BODY_IMPACT, -INFINITY) >= time;
}

static bool keep_solids_apart(const Bodies *bodies, const Frame *frame, Error *error)
{
    if (coulomb_is_used(frame) && bodies->clock.levels)
        return coulomb_limit_prediction(bodies, frame, error);
    Collisions collisions;
    if (!collisions_start(&collisions, bodies, frame, error))
        return false;
    collisions_limit_prediction(&collisions, bodies);
    collisions_clear(&collisions);
    return true;
}

bool body_predict(const Domain *domain, Frame *frame, Error *error)
{
    Bodies bodies;
    if (!bodies_view(&bodies, domain, frame, error))
        return false;
    if (domain->directions && bodies.count)
        inertia_add_air(domain, bodies.poses,
                        (Inertia *)domain_reals(domain, frame, FRAME_BODY_INERTIA, NULL));
    /* A polynomial through the levels on both sides of an impact predicts nothing. */
    if (bodies.clock.levels && body_impact_since(frame, bodies.clock.past[bodies.clock.levels - 1]))
        vector_copy((long)bodies.count * DIRECTIONS, bodies.past_velocities, bodies.velocities);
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
    return keep_solids_apart(&bodies, frame, error);
}
