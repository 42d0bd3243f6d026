/* Quaternion algebra in 3D, and a single angle about z in 2D. */
#include "fem/rigid.h"

#include "base/vector.h"

void pose_make(int dim, const double centre[3], const double rotation_vector[3], double pose[POSE_SIZE])
{
    vector_zero(POSE_SIZE, pose);
    vector_copy(3, centre, pose);
    const double angle = vector_norm(3, rotation_vector);
    pose[POSE_TURN] = dim == 2 ? rotation_vector[2] : cos(angle / 2);
    if (dim == 3 && angle > 0)
        vector_add(3, sin(angle / 2) / angle, rotation_vector, pose + POSE_TURN + 1);
}

void pose_rotation(int dim, const double pose[POSE_SIZE], double rotation[3][3])
{
    double q[4] = {cos(pose[POSE_TURN] / 2), 0, 0, sin(pose[POSE_TURN] / 2)};
    if (dim == 3)
        vector_copy(4, pose + POSE_TURN, q);
    const double scale = 2 / vector_dot(4, q, q), *v = q + 1;
    for (int i = 0; i < 3; i++) {
        const int j = (i + 1) % 3, k = (i + 2) % 3;
        rotation[i][i] = 1 - scale * (v[j] * v[j] + v[k] * v[k]);
        rotation[i][j] = scale * (v[i] * v[j] - q[0] * v[k]);
        rotation[j][i] = scale * (v[i] * v[j] + q[0] * v[k]);
    }
}

void pose_to_world(int dim, const double pose[POSE_SIZE], const double *local, double *world)
{
    double rotation[3][3], point[3];
    pose_rotation(dim, pose, rotation);
    vector_pad(dim, local, point);
    for (int i = 0; i < 3; i++)
        if (i < dim)
            world[i] = pose[i] + vector_dot(3, rotation[i], point);
}

/* The lever arm x - centre, padded to three components. */
static void arm_to(int dim, const double *centre, const double *x, double arm[3])
{
    for (int i = 0; i < 3; i++)
        arm[i] = i < dim ? x[i] - centre[i] : 0;
}

void pose_to_body(int dim, const double pose[POSE_SIZE], const double *world, double *local)
{
    double rotation[3][3], arm[3];
    pose_rotation(dim, pose, rotation);
    arm_to(dim, pose, world, arm);
    for (int i = 0; i < 3; i++)
        if (i < dim)
            local[i] = rotation[0][i] * arm[0] + rotation[1][i] * arm[1] + rotation[2][i] * arm[2];
}

void pose_rate(int dim, const double pose[POSE_SIZE], const double velocity[6], double rate[POSE_SIZE])
{
    const double *spin = velocity + 3, *q = pose + POSE_TURN;
    vector_zero(POSE_SIZE, rate);
    vector_copy(3, velocity, rate);
    if (dim == 2) {
        rate[POSE_TURN] = spin[2];
        return;
    }
    /* dq/dt = (0, spin) q / 2 */
    rate[POSE_TURN] = -vector_dot(3, spin, q + 1);
    vector_cross(spin, q + 1, rate + POSE_TURN + 1);
    vector_add(3, q[0], spin, rate + POSE_TURN + 1);
    vector_scale(4, 0.5, rate + POSE_TURN);
}

/* In 3D the rotation's quaternion is `to` times the conjugate of `from`. */
double pose_turn_between(int dim, const double *from, const double *to, double axis[3])
{
    const double *p = from + POSE_TURN, *q = to + POSE_TURN;
    if (dim == 2) {
        vector_copy(3, (const double[]){0, 0, 1}, axis);
        return q[0] - p[0];
    }
    vector_cross(p + 1, q + 1, axis);
    vector_add(3, p[0], q + 1, axis);
    vector_add(3, -q[0], p + 1, axis);
    const double sine = vector_norm(3, axis);
    vector_scale(3, sine > 0 ? 1 / sine : 0, axis);
    return remainder(2 * atan2(sine, vector_dot(4, p, q)), 2 * M_PI);
}

void pose_normalise(int dim, double pose[POSE_SIZE])
{
    if (dim == 3)
        vector_scale(4, 1 / vector_norm(4, pose + POSE_TURN), pose + POSE_TURN);
}

void pose_displace(int dim, const double displacement[6], double pose[POSE_SIZE])
{
    double rate[POSE_SIZE];
    pose_rate(dim, pose, displacement, rate);
    vector_add(POSE_SIZE, 1, rate, pose);
    pose_normalise(dim, pose);
}

void rigid_velocity(int dim, const double *centre, const double velocity[6], const double *x, double value[3])
{
    double arm[3];
    arm_to(dim, centre, x, arm);
    vector_cross(velocity + 3, arm, value);
    vector_add(3, 1, velocity, value);
}

void rigid_add_force(int dim, const double *centre, const double *force, const double *x, double load[6])
{
    double arm[3], padded[3], torque[3];
    arm_to(dim, centre, x, arm);
    vector_pad(dim, force, padded);
    vector_cross(arm, padded, torque);
    vector_add(3, 1, padded, load);
    vector_add(3, 1, torque, load + 3);
}
