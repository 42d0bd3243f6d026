/* The bodies' first state, a guess at their next, and measures of any. */
#include "body/body.h"

#include "base/vector.h"
#include "body/trajectory.h"
#include "frame/arrays.h"

bool body_start(const Domain *domain, Frame *frame, Error *error)
{
    const int count = domain->setup->body_count;
    double *pose = frame_put_reals(frame, FRAME_BODY_POSE, EXTENT(count, POSE_SIZE), NULL);
    double *velocity = frame_put_reals(frame, FRAME_BODY_VELOCITY, EXTENT(count, DIRECTIONS), NULL);
    Inertia *inertias =
        (Inertia *)frame_put_reals(frame, FRAME_BODY_INERTIA, EXTENT(count, INERTIA_SIZE), NULL);
    const bool followed = trajectory_wanted(domain->setup);
    if (followed)
        frame_put_reals(frame, FRAME_BODY_IMPULSE, EXTENT(count, DIRECTIONS), NULL);
    for (int body = 0; body < count; body++, pose += POSE_SIZE, velocity += DIRECTIONS) {
        double centre[3];
        inertia_centre(domain, body, centre);
        pose_make(domain->mesh.dim, centre, domain->setup->bodies[body].angle, pose);
        if (!inertia_find(domain, body, pose, &inertias[body], error) ||
            !dynamics_prescribe(domain, body, 0, true, velocity, error) ||
            (followed && !trajectory_check(domain, body, &inertias[body], pose, error)))
            return false;
    }
    return true;
}

bool body_predict(const Domain *domain, Frame *frame, Error *error)
{
    Bodies bodies;
    if (!bodies_view(&bodies, domain, frame, error))
        return false;
    for (int body = 0; body < bodies.count; body++) {
        double *velocity = bodies.velocities + (long)body * DIRECTIONS;
        if (!dynamics_prescribe(domain, body, bodies.clock.time, false, velocity, error))
            return false;
        double *pose = bodies.poses + (long)body * POSE_SIZE;
        if (!trajectory_wanted(domain->setup))
            dynamics_pose(&bodies, body, velocity, pose);
        else if (!trajectory_guess(&bodies, body, velocity, pose, error))
            return false;
    }
    return true;
}

bool body_energy(const Domain *domain, const Frame *frame, const double datum[3], double *energy,
                 Error *error)
{
    Bodies bodies;
    double gravity[3];
    if (!bodies_view(&bodies, domain, frame, error) ||
        !expression_at(domain->setup->fluid.gravity, 0, NULL, bodies.clock.time, gravity, error))
        return false;
    *energy = 0;
    for (long body = 0; body < bodies.count; body++) {
        const Inertia *inertia = &bodies.inertias[body];
        const double *pose = bodies.poses + body * POSE_SIZE,
                     *velocity = bodies.velocities + body * DIRECTIONS;
        double momentum[DIRECTIONS], place[3];
        dynamics_momentum(domain->mesh.dim, inertia, pose, velocity, momentum);
        dynamics_arm(domain->mesh.dim, inertia, pose, place);
        vector_add(3, 1, pose, place);
        vector_add(3, -1, datum, place);
        *energy += (inertia->mass > 0 ? vector_dot(3, momentum, momentum) / (2 * inertia->mass) : 0) +
                   vector_dot(3, momentum + 3, velocity + 3) / 2 -
                   inertia->mass * vector_dot(3, gravity, place);
    }
    return true;
}

double hull_radius(const Domain *domain, int body, const double *centre)
{
    const Mesh *mesh = &domain->mesh;
    double radius = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int k = 0; domain_role(domain, face)->body == body && k < element_nodes(mesh->dim - 1); k++)
            radius = fmax(radius,
                          vector_distance(mesh->dim, centre, mesh_node(mesh, mesh_face_node(mesh, face, k))));
    return radius;
}
