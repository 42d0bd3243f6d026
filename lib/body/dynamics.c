/* Evaluates the momenta, the applied loads and the inertial terms of one body at a time. */
#include "body/dynamics.h"

#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/tank_motion.h"

_Static_assert(INERTIA_SIZE == 13, "an Inertia must be one row of the frame's body.inertia");

static bool view_impulses(Bodies *bodies, const Frame *frame, Error *error)
{
    const Domain *domain = bodies->domain;
    return (bodies->impulses = domain_reals(domain, frame, FRAME_BODY_IMPULSE, error)) &&
           (bodies->past_impulses = domain_past(domain, &bodies->clock, frame, FRAME_BODY_IMPULSE, error));
}

static bool view_history(Bodies *bodies, const Frame *frame, Error *error)
{
    const Domain *domain = bodies->domain;
    const Clock *clock = &bodies->clock;
    return (bodies->past_poses = domain_past(domain, clock, frame, FRAME_BODY_POSE, error)) &&
           (bodies->past_velocities = domain_past(domain, clock, frame, FRAME_BODY_VELOCITY, error)) &&
           (domain->setup->method.body == BODY_IMPLICIT || view_impulses(bodies, frame, error));
}

void bodies_add_travel(const Bodies *bodies, long body, double position[3])
{
    if (bodies->travel)
        vector_add(3, 1, bodies->travel + 3 * body, position);
}

bool bodies_view(Bodies *bodies, const Domain *domain, const Frame *frame, Error *error)
{
    *bodies = (Bodies){.domain = domain,
                       .count = domain->setup->body_count,
                       .travel = domain_reals(domain, frame, FRAME_BODY_TRAVEL, NULL)};
    return clock_view(&bodies->clock, frame, error) &&
           (bodies->inertias = (const Inertia *)domain_reals(domain, frame, FRAME_BODY_INERTIA, error)) &&
           (bodies->poses = domain_reals(domain, frame, FRAME_BODY_POSE, error)) &&
           (bodies->velocities = domain_reals(domain, frame, FRAME_BODY_VELOCITY, error)) &&
           links_view(&bodies->links, domain, frame, error) &&
           (!bodies->clock.levels || view_history(bodies, frame, error));
}

void dynamics_mass_centre_offset(int dim, const Inertia *inertia, const double *pose, double offset[3])
{
    double rotation[3][3];
    pose_rotation(dim, pose, rotation);
    for (int i = 0; i < 3; i++)
        offset[i] = vector_dot(3, rotation[i], inertia->centre);
}

void dynamics_momentum(int dim, const Inertia *inertia, const double *pose, const double *velocity,
                       double momentum[DIRECTIONS])
{
    double rotation[3][3], offset[3], local_spin[3] = {0}, local_momentum[3];
    dynamics_mass_centre_offset(dim, inertia, pose, offset);
    vector_cross(velocity + 3, offset, momentum);
    vector_add(3, 1, velocity, momentum);
    vector_scale(3, inertia->mass, momentum);
    pose_rotation(dim, pose, rotation);
    for (int i = 0; i < 3; i++)
        vector_add(3, velocity[3 + i], rotation[i], local_spin);
    for (int i = 0; i < 3; i++)
        local_momentum[i] = vector_dot(3, inertia->tensor[i], local_spin);
    for (int i = 0; i < 3; i++)
        momentum[3 + i] = vector_dot(3, rotation[i], local_momentum);
}

/* Adds `factor` times a force that acts at the mass centre, with its torque about the centre. */
static void add_force_at_mass_centre(const Bodies *bodies, int body, const double *pose, double factor,
                                     const double force[3], double load[DIRECTIONS])
{
    double offset[3], torque[3];
    dynamics_mass_centre_offset(bodies->domain->mesh.dim, &bodies->inertias[body], pose, offset);
    vector_cross(offset, force, torque);
    vector_add(3, factor, force, load);
    vector_add(3, factor, torque, load + 3);
}

/* The inertial loads in a tank that turns (domain/tank_motion.h). A particle at the offset s from the mass
 * centre has the acceleration -(A s + 2 W (omega x s)) more than that centre has. Its moment is summed with
 *
 *     the integral of rho s s' = (trace(I) / 2) 1 - I. */
static void add_rotation_loads(const Bodies *bodies, int body, const TankMotion *tank, const double *pose,
                               const double *velocity, double load[DIRECTIONS])
{
    const int dim = bodies->domain->mesh.dim;
    const Inertia *inertia = &bodies->inertias[body];
    double centre[3], momentum[DIRECTIONS], force[3], rotation[3][3];
    dynamics_mass_centre_offset(dim, inertia, pose, centre);
    vector_add(3, 1, pose, centre);
    dynamics_momentum(dim, inertia, pose, velocity, momentum);
    for (int i = 0; i < 3; i++)
        force[i] = -2 * vector_dot(3, tank->spin[i], momentum);
    tank_add_rotation_force(tank, dim, centre, inertia->mass, force);
    add_force_at_mass_centre(bodies, body, pose, 1, force, load);

    const double half_trace = (inertia->tensor[0][0] + inertia->tensor[1][1] + inertia->tensor[2][2]) / 2;
    pose_rotation(dim, pose, rotation);
    for (int j = 0; j < 3; j++) {
        const double axis[3] = {rotation[0][j], rotation[1][j], rotation[2][j]};
        double arm[3], swing[3], torque[3];
        vector_cross(velocity + 3, axis, swing);
        for (int i = 0; i < 3; i++) {
            arm[i] = half_trace * axis[i] - vector_dot(3, rotation[i], inertia->tensor[j]);
            force[i] = -vector_dot(3, tank->acceleration[i], axis) - 2 * vector_dot(3, tank->spin[i], swing);
        }
        vector_cross(arm, force, torque);
        vector_add(3, 1, torque, load + 3);
    }
}

/* Evaluates a pair of the case's formulas as six components. In 2D the case gives a spin or a torque as one
 * number, which is the z component. */
static bool evaluate_linear_and_angular(int dim, const Expression *linear, const Expression *angular,
                                        const double *variables, double value[DIRECTIONS], Error *error)
{
    if (!expression_evaluate(linear, variables, value, error) ||
        !expression_evaluate(angular, variables, value + 3, error))
        return false;
    if (dim == 2) {
        value[DIRECTION_ANGLE] = value[3];
        value[3] = value[4] = 0;
    }
    return true;
}

bool dynamics_add_applied_loads(const Bodies *bodies, int body, double time, const double *pose,
                                const double *velocity, double load[DIRECTIONS], Error *error)
{
    const Case *setup = bodies->domain->setup;
    const int dim = bodies->domain->mesh.dim;
    double variables[VARIABLE_COUNT] = {[VARIABLE_T] = time}, applied[DIRECTIONS];
    TankMotion tank;
    vector_copy(3, pose, variables + VARIABLE_X);
    bodies_add_travel(bodies, body, variables + VARIABLE_X);
    vector_copy(DIRECTIONS, velocity, variables + VARIABLE_U);
    variables[VARIABLE_ANGLE] = dim == 2 ? pose[POSE_TURN] : 2 * atan2(pose[POSE_TURN + 3], pose[POSE_TURN]);
    if (!evaluate_linear_and_angular(dim, setup->bodies[body].force, setup->bodies[body].torque, variables,
                                     applied, error) ||
        !tank_motion_at(bodies->domain, time, &tank, error))
        return false;
    vector_add(DIRECTIONS, 1, applied, load);
    add_force_at_mass_centre(bodies, body, pose, bodies->inertias[body].mass, tank.gravity, load);
    if (tank.turns)
        add_rotation_loads(bodies, body, &tank, pose, velocity, load);
    return true;
}

bool dynamics_prescribe_velocity(const Domain *domain, int body, double time, bool all,
                                 double velocity[DIRECTIONS], Error *error)
{
    const BodySection *section = &domain->setup->bodies[body];
    const double variables[VARIABLE_COUNT] = {[VARIABLE_T] = time};
    double given[DIRECTIONS];
    if (!evaluate_linear_and_angular(domain->mesh.dim, section->velocity, section->spin, variables, given,
                                     error))
        return false;
    for (int direction = 0; direction < DIRECTIONS; direction++)
        if (all || !domain_direction_free(domain, body, direction))
            velocity[direction] = domain_direction_exists(domain, direction) ? given[direction] : 0;
    return true;
}

void dynamics_integrate_pose(const Bodies *bodies, int body, const double *velocity, double pose[POSE_SIZE])
{
    const int dim = bodies->domain->mesh.dim;
    double past[MOST_LEVELS][POSE_SIZE] = {{0}}, rate[POSE_SIZE] = {0};
    for (long k = 0; k < bodies->clock.levels; k++)
        vector_copy(POSE_SIZE, bodies->past_poses + (k * bodies->count + body) * POSE_SIZE, past[k]);
    /* The first integration has a zero rate, and gives the pose at which the rate is evaluated. */
    clock_integrate(&bodies->clock, POSE_SIZE, rate, past[0], pose);
    pose_rate(dim, pose, velocity, rate);
    clock_integrate(&bodies->clock, POSE_SIZE, rate, past[0], pose);
    /* For a quaternion the BDF formula is (w_0 - omega / 2) q = b, where b holds the earlier levels. Its
     * solution is parallel to (w_0 + omega / 2) b, which was computed above, so only the length is wrong. */
    pose_normalise(dim, pose);
}

void dynamics_subtract_inertia(const Bodies *bodies, int body, const double *pose, const double *velocity,
                               double load[DIRECTIONS])
{
    const int dim = bodies->domain->mesh.dim;
    const Inertia *inertia = &bodies->inertias[body];
    double now[DIRECTIONS], past[MOST_LEVELS][DIRECTIONS] = {{0}}, rate[DIRECTIONS];
    dynamics_momentum(dim, inertia, pose, velocity, now);
    for (long k = 0; k < clock_order(&bodies->clock); k++)
        dynamics_momentum(dim, inertia, bodies->past_poses + (k * bodies->count + body) * POSE_SIZE,
                          bodies->past_velocities + (k * bodies->count + body) * DIRECTIONS, past[k]);
    clock_rate(&bodies->clock, DIRECTIONS, now, past[0], rate);
    add_force_at_mass_centre(bodies, body, pose, -1, rate, load);
    vector_add(3, -1, rate + 3, load + 3);
}
