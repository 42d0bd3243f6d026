/* Takes each body's pose and velocity from the case, and its inertia from body/inertia.h. */
#include "body/initial_state.h"

#include "body/trajectory.h"
#include "frame/arrays.h"

bool body_start(const Domain *domain, Frame *frame, Error *error)
{
    const int count = domain->setup->body_count;
    double *pose = frame_put_reals(frame, FRAME_BODY_POSE, EXTENT(count, POSE_SIZE), NULL);
    double *velocity = frame_put_reals(frame, FRAME_BODY_VELOCITY, EXTENT(count, DIRECTIONS), NULL);
    Inertia *inertias =
        (Inertia *)frame_put_reals(frame, FRAME_BODY_INERTIA, EXTENT(count, INERTIA_SIZE), NULL);
    const bool followed = trajectory_is_used(domain->setup);
    if (followed)
        frame_put_reals(frame, FRAME_BODY_IMPULSE, EXTENT(count, DIRECTIONS), NULL);
    for (int body = 0; body < count; body++, pose += POSE_SIZE, velocity += DIRECTIONS) {
        double centre[3];
        inertia_centre(domain, body, centre);
        pose_make(domain->mesh.dim, centre, domain->setup->bodies[body].angle, pose);
        if (!inertia_find(domain, body, pose, &inertias[body], error) ||
            !dynamics_prescribe_velocity(domain, body, 0, true, velocity, error) ||
            (followed && !trajectory_check_inertia(domain, body, &inertias[body], pose, error)))
            return false;
    }
    return true;
}
