/* The right-hand side of the body's ordinary differential equations, and the call to GSL's driver. */
#include "body/trajectory.h"

#include "base/vector.h"
#include "domain/hull.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_odeiv2.h>

enum { STATE_SIZE = POSE_SIZE + DIRECTIONS, MOST_SUBSTEPS = 20000 };
/* The error allowed in each substep, relative to the scales of find_scales. It is near rounding, because
 * Newton's method takes finite differences of the result. */
static const double TOLERANCE = 1e-13;

typedef struct {
    const Bodies *bodies;
    int body;
    double start, duration;       /* the step's first time, and its length */
    const double *start_velocity; /* [DIRECTIONS] */
    const double *end_velocity;   /* [DIRECTIONS] for a prediction; NULL if the momenta give the velocity */
    double load[DIRECTIONS];      /* the mean of the fluid's and the contacts' load over the step */
    double load_rate[DIRECTIONS]; /* its time derivative */
    Error *error;
} Trajectory;

/* P, and H = L + r x P. They are linear in the velocity, so a unit velocity gives a column of the mass
 * matrix. */
static void momentum_about_centre(int dim, const Inertia *inertia, const double *pose, const double *velocity,
                                  double momentum[DIRECTIONS])
{
    double offset[3], moment[3];
    dynamics_momentum(dim, inertia, pose, velocity, momentum);
    dynamics_mass_centre_offset(dim, inertia, pose, offset);
    vector_cross(offset, momentum, moment);
    vector_add(3, 1, moment, momentum + 3);
}

/* Solves (mass matrix) velocity = momentum for the free velocities, given the prescribed ones in `velocity`.
 * A prescribed direction has an identity row. Returns false if the matrix is not positive definite. */
static bool velocity_from_momentum(const Domain *domain, int body, const Inertia *inertia, const double *pose,
                                   const double *momentum, double velocity[DIRECTIONS])
{
    double masses[DIRECTIONS * DIRECTIONS] = {0}, right[DIRECTIONS];
    bool free[DIRECTIONS];
    for (int i = 0; i < DIRECTIONS; i++) {
        free[i] = domain_direction_free(domain, body, i);
        right[i] = free[i] ? momentum[i] : velocity[i];
    }
    for (int j = 0; j < DIRECTIONS; j++) {
        double unit[DIRECTIONS] = {0}, column[DIRECTIONS];
        unit[j] = 1;
        momentum_about_centre(domain->mesh.dim, inertia, pose, unit, column);
        for (int i = 0; i < DIRECTIONS; i++) {
            masses[i * DIRECTIONS + j] = free[i] && free[j] ? column[i] : unit[i];
            right[i] -= free[i] && !free[j] ? column[i] * velocity[j] : 0;
        }
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(masses, DIRECTIONS, DIRECTIONS);
    gsl_vector_view answer = gsl_vector_view_array(right, DIRECTIONS);
    const bool solved = gsl_linalg_cholesky_decomp1(&matrix.matrix) == GSL_SUCCESS &&
                        gsl_linalg_cholesky_svx(&matrix.matrix, &answer.vector) == GSL_SUCCESS;
    vector_copy(DIRECTIONS, right, velocity);
    return solved;
}

bool trajectory_check_inertia(const Domain *domain, int body, const Inertia *inertia, const double *pose,
                              Error *error)
{
    const BodySection *section = &domain->setup->bodies[body];
    const double momentum[DIRECTIONS] = {0};
    double velocity[DIRECTIONS] = {0};
    gsl_error_handler_t *handler = gsl_set_error_handler_off();
    const bool solved = velocity_from_momentum(domain, body, inertia, pose, momentum, velocity);
    gsl_set_error_handler(handler);
    return solved ||
           fail_input(
               error,
               "%s: '%s' has no %s in a free direction, and [method] body = %s divides by that. Give it "
               "some, or set body = implicit and coupling = accelerated",
               section->origin, section->name, inertia->mass > 0 ? "moment of inertia" : "mass",
               domain->setup->method.body == BODY_RKF ? "rkf" : "adams");
}

/* The velocity at the time `elapsed` after the start of the step. */
static bool velocity_at(const Trajectory *trajectory, double elapsed, const double *state,
                        double velocity[DIRECTIONS])
{
    const Bodies *bodies = trajectory->bodies;
    for (int i = 0; i < DIRECTIONS; i++)
        velocity[i] = trajectory->end_velocity
                          ? trajectory->start_velocity[i] +
                                (trajectory->end_velocity[i] - trajectory->start_velocity[i]) * elapsed /
                                    trajectory->duration
                          : 0;
    if (!dynamics_prescribe_velocity(bodies->domain, trajectory->body, trajectory->start + elapsed, false,
                                     velocity, trajectory->error))
        return false;
    return trajectory->end_velocity ||
           velocity_from_momentum(bodies->domain, trajectory->body, &bodies->inertias[trajectory->body],
                                  state, state + POSE_SIZE, velocity) ||
           fail_as(trajectory->error, FAILURE_BODY_SOLVER,
                   "the body has rotated so that it has no inertia in a free direction");
}

/* The right-hand side of the equations in body/trajectory.h, in GSL's form. */
static int find_rates(double elapsed, const double state[], double rates[], void *context)
{
    const Trajectory *trajectory = context;
    const Bodies *bodies = trajectory->bodies;
    const int dim = bodies->domain->mesh.dim;
    double velocity[DIRECTIONS], momentum[DIRECTIONS], transport[3], *load = rates + POSE_SIZE;
    if (!velocity_at(trajectory, elapsed, state, velocity))
        return GSL_EBADFUNC;
    pose_rate(dim, state, velocity, rates);
    vector_copy(DIRECTIONS, trajectory->load, load);
    vector_add(DIRECTIONS, elapsed - trajectory->duration / 2, trajectory->load_rate, load);
    if (trajectory->end_velocity)
        return GSL_SUCCESS;
    if (!dynamics_add_applied_loads(bodies, trajectory->body, trajectory->start + elapsed, state, velocity,
                                    load, trajectory->error))
        return GSL_EBADFUNC;
    momentum_about_centre(dim, &bodies->inertias[trajectory->body], state, velocity, momentum);
    vector_cross(velocity, momentum, transport);
    vector_add(3, -1, transport, load + 3);
    for (int i = 0; i < DIRECTIONS; i++)
        load[i] = domain_direction_free(bodies->domain, trajectory->body, i) ? load[i] : 0;
    return GSL_SUCCESS;
}

/* The change in each component of the state that would move the hull by its radius within the step. */
static void find_scales(const Trajectory *trajectory, double scales[STATE_SIZE])
{
    const Bodies *bodies = trajectory->bodies;
    const double *pose = bodies->poses + (long)trajectory->body * POSE_SIZE;
    const double radius = hull_radius(bodies->domain, trajectory->body, pose);
    for (int i = 0; i < POSE_SIZE; i++)
        scales[i] = i < 3 ? radius : 1;
    for (int i = 0; i < DIRECTIONS; i++) {
        double velocity[DIRECTIONS] = {0}, momentum[DIRECTIONS];
        velocity[i] = scales[i] / trajectory->duration;
        momentum_about_centre(bodies->domain->mesh.dim, &bodies->inertias[trajectory->body], pose, velocity,
                              momentum);
        scales[POSE_SIZE + i] = momentum[i] > 0 ? momentum[i] : 1;
    }
}

/* Integrates from the last time level to the new one. A prediction has no loads, so its momenta stay constant
 * and are not used. */
static bool integrate(Trajectory *trajectory, double pose[POSE_SIZE], double velocity[DIRECTIONS])
{
    const Bodies *bodies = trajectory->bodies;
    const Case *setup = bodies->domain->setup;
    const int dim = bodies->domain->mesh.dim;
    double state[STATE_SIZE], scales[STATE_SIZE], elapsed = 0;
    vector_copy(POSE_SIZE, bodies->past_poses + (long)trajectory->body * POSE_SIZE, state);
    momentum_about_centre(dim, &bodies->inertias[trajectory->body], state, trajectory->start_velocity,
                          state + POSE_SIZE);
    find_scales(trajectory, scales);
    const gsl_odeiv2_system system = {find_rates, NULL, STATE_SIZE, trajectory};
    gsl_error_handler_t *handler = gsl_set_error_handler_off();
    gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_scaled_new(
        &system, setup->method.body == BODY_ADAMS ? gsl_odeiv2_step_msadams : gsl_odeiv2_step_rkf45,
        trajectory->duration, TOLERANCE, TOLERANCE, 1, 0, scales);
    const int status = driver && gsl_odeiv2_driver_set_nmax(driver, MOST_SUBSTEPS) == GSL_SUCCESS
                           ? gsl_odeiv2_driver_apply(driver, &elapsed, trajectory->duration, state)
                           : GSL_ENOMEM;
    bool ok = status == GSL_SUCCESS && velocity_at(trajectory, trajectory->duration, state, velocity);
    if (driver)
        gsl_odeiv2_driver_free(driver);
    gsl_set_error_handler(handler);
    if (status != GSL_SUCCESS && status != GSL_EBADFUNC)
        ok = fail_as(trajectory->error, FAILURE_BODY_SOLVER,
                     "the equations are too stiff or too rough for %d substeps; set [method] body = implicit",
                     MOST_SUBSTEPS);
    vector_copy(POSE_SIZE, state, pose);
    pose_normalise(dim, pose);
    return ok || fail_within(trajectory->error, "integrating the motion of '%s'",
                             setup->bodies[trajectory->body].name);
}

static Trajectory trajectory_start(const Bodies *bodies, int body, Error *error)
{
    return (Trajectory){.bodies = bodies,
                        .body = body,
                        .start = bodies->clock.past[0],
                        .duration = bodies->clock.time - bodies->clock.past[0],
                        .start_velocity = bodies->past_velocities + (long)body * DIRECTIONS,
                        .error = error};
}

bool trajectory_predict_pose(const Bodies *bodies, int body, const double *velocity, double pose[POSE_SIZE],
                             Error *error)
{
    Trajectory trajectory = trajectory_start(bodies, body, error);
    double reached[DIRECTIONS];
    trajectory.end_velocity = velocity;
    return integrate(&trajectory, pose, reached);
}

/* Finds the impulse J whose BDF derivative is `load`, and from it
 *
 *     mean load = (J - J_0) / dt,
 *     load_rate = (mean load - previous mean load) / ((dt + previous dt) / 2).
 *
 * The impulses are taken relative to J_0, the one at the step's start, so that a long run's large total does
 * not add rounding errors. */
static void model_fluid_load(Trajectory *trajectory, const double *load)
{
    const Bodies *bodies = trajectory->bodies;
    const double *last_impulse = bodies->past_impulses + (long)trajectory->body * DIRECTIONS;
    double past[MOST_LEVELS][DIRECTIONS] = {{0}};
    for (long k = 0; k < bodies->clock.levels; k++)
        for (int i = 0; i < DIRECTIONS; i++)
            past[k][i] = last_impulse[k * bodies->count * DIRECTIONS + i] - last_impulse[i];
    clock_integrate(&bodies->clock, DIRECTIONS, load, past[0], trajectory->load);
    for (int i = 0; i < DIRECTIONS; i++) {
        bodies->impulses[trajectory->body * DIRECTIONS + i] = last_impulse[i] + trajectory->load[i];
        trajectory->load[i] /= trajectory->duration;
        if (bodies->clock.levels > 1) {
            const double previous_duration = trajectory->start - bodies->clock.past[1];
            trajectory->load_rate[i] = (trajectory->load[i] + past[1][i] / previous_duration) * 2 /
                                       (trajectory->duration + previous_duration);
        }
    }
}

bool trajectory_integrate(const Bodies *bodies, int body, const double *load, double pose[POSE_SIZE],
                          double velocity[DIRECTIONS], Error *error)
{
    Trajectory trajectory = trajectory_start(bodies, body, error);
    model_fluid_load(&trajectory, load);
    return integrate(&trajectory, pose, velocity);
}

void trajectory_equivalent_load(const Bodies *bodies, int body, const double *pose,
                                const double *velocity_change, double load[DIRECTIONS])
{
    momentum_about_centre(bodies->domain->mesh.dim, &bodies->inertias[body], pose, velocity_change, load);
    vector_scale(DIRECTIONS, bodies->clock.weights[0], load);
}

static bool check_spring(const Bodies *bodies, int body, int direction, double response, Error *error)
{
    const Domain *domain = bodies->domain;
    const Trajectory trajectory = trajectory_start(bodies, body, error);
    const double *pose = bodies->poses + (long)body * POSE_SIZE;
    double unit[DIRECTIONS] = {0}, masses[DIRECTIONS], load_here[DIRECTIONS] = {0},
           load_moved[DIRECTIONS] = {0}, moved[POSE_SIZE];
    unit[direction] = 1;
    momentum_about_centre(domain->mesh.dim, &bodies->inertias[body], pose, unit, masses);
    if (!domain->setup->bodies[body].fluid_load || -response * trajectory.duration < masses[direction])
        return true;
    const double displacement = 1e-3 * (direction < 3 ? hull_radius(domain, body, pose) : 1);
    vector_copy(POSE_SIZE, pose, moved);
    vector_scale(DIRECTIONS, displacement, unit);
    pose_displace(domain->mesh.dim, unit, moved);
    if (!dynamics_add_applied_loads(bodies, body, bodies->clock.time, pose, trajectory.start_velocity,
                                    load_here, error) ||
        !dynamics_add_applied_loads(bodies, body, bodies->clock.time, moved, trajectory.start_velocity,
                                    load_moved, error))
        return false;
    const double stiffness = fabs(load_moved[direction] - load_here[direction]) / displacement;
    return stiffness * trajectory.duration * trajectory.duration <= masses[direction] ||
           fail_as(error, FAILURE_BODY_SOLVER,
                   "'%s' is too light for its spring: [method] body = rkf and adams leave out the fluid's "
                   "added mass within a step, so the body oscillates too fast. Set body = implicit",
                   domain->setup->bodies[body].name);
}

bool trajectory_check_springs(const Bodies *bodies, const UnitResponses *responses, Error *error)
{
    bool ok = true;
    for (long m = 0; ok && m < responses->count; m++) {
        const int direction = responses->directions[m];
        ok = check_spring(bodies, direction / DIRECTIONS, direction % DIRECTIONS,
                          responses->loads[m * bodies->count * DIRECTIONS + direction], error);
    }
    return ok;
}
