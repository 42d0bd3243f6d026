/* Takes each body's pose and velocity from the case, and its inertia from body/inertia.h. */
#include "body/initial_state.h"

#include "body/contact.h"
#include "body/coulomb_step.h"
#include "body/link_start.h"
#include "body/trajectory.h"
#include "domain/arrays.h"

bool body_start(const Domain *domain, Frame *frame, Error *error)
{
    const int count = domain->setup->body_count;
    double *pose = domain_put_reals(domain, frame, FRAME_BODY_POSE, NULL);
    double *velocity = domain_put_reals(domain, frame, FRAME_BODY_VELOCITY, NULL);
    Inertia *inertias = (Inertia *)domain_put_reals(domain, frame, FRAME_BODY_INERTIA, NULL);
    const bool use_trajectory = trajectory_is_used(domain->setup);
    if (use_trajectory)
        domain_put_reals(domain, frame, FRAME_BODY_IMPULSE, NULL);
    if (domain_has_free_body(domain))
        contacts_start(domain, frame);
    coulomb_start(domain, frame);
    for (int body = 0; body < count; body++, pose += POSE_SIZE, velocity += DIRECTIONS) {
        double centre[3];
        inertia_centre(domain, body, centre);
        pose_make(domain->mesh.dim, centre, domain->setup->bodies[body].angle, pose);
        if (!inertia_find(domain, body, pose, &inertias[body], error) ||
            !dynamics_prescribe_velocity(domain, body, 0, true, velocity, error) ||
            (use_trajectory && !trajectory_check_inertia(domain, body, &inertias[body], pose, error)))
            return false;
    }
    for (int side = 0; side < domain->mesh.side_count; side++)
        if (domain->roles[side].body != NO_BODY && domain->roles[side].section)
            domain_put_reals(domain, frame, FRAME_BODY_START,
                             domain_reals(domain, frame, FRAME_BODY_POSE, NULL));
    return link_start(domain, frame, error);
}

void body_start_tracked(const Domain *domain, Frame *frame)
{
    if (domain_has_free_body(domain))
        contacts_start(domain, frame);
    inertia_add_air(domain, domain_reals(domain, frame, FRAME_BODY_POSE, NULL),
                    (Inertia *)domain_reals(domain, frame, FRAME_BODY_INERTIA, NULL));
}
