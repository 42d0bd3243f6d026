#include "body/trajectory.h"

#include "base/vector.h"
#include "body/hull_radius.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_odeiv2.h>

enum { STATE_SIZE = POSE_SIZE + DIRECTIONS, MOST_SUBSTEPS = 20000 };
/* Of each substep, as a share of the body's radius. The balance takes differences of the answer. */
static const double TOLERANCE = 1e-13;

typedef struct {
    const Bodies *bodies;
    int body;
    double start, length;                       /* of the step */
    const double *first;                        /* the velocity at its start */
    const double *guessed;                      /* and at its end; or NULL, if the momenta decide it */
    double load[DIRECTIONS], trend[DIRECTIONS]; /* its mean over the step, and its rate */
    Error *error;
} Trajectory;

/* Linear in the velocity. */
static void centre_momentum(int dim, const Inertia *inertia, const double *pose, const double *velocity,
                            double momentum[DIRECTIONS])
{
    double arm[3], moment[3];
    dynamics_momentum(dim, inertia, pose, velocity, momentum);
    dynamics_mass_centre_offset(dim, inertia, pose, arm);
    vector_cross(arm, momentum, moment);
    vector_add(3, 1, moment, momentum + 3);
}

/* Given the held directions' velocities, finds the free ones that have this momentum. A held direction's
 * equation only repeats its velocity. False if the inertia cannot decide them. */
static bool find_velocity(const Domain *domain, int body, const Inertia *inertia, const double *pose,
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
        centre_momentum(domain->mesh.dim, inertia, pose, unit, column);
        for (int i = 0; i < DIRECTIONS; i++) {
            masses[i * DIRECTIONS + j] = free[i] && free[j] ? column[i] : unit[i];
            right[i] -= free[i] && !free[j] ? column[i] * velocity[j] : 0;
        }
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(masses, DIRECTIONS, DIRECTIONS);
    gsl_vector_view answer = gsl_vector_view_array(right, DIRECTIONS);
    const bool decided = gsl_linalg_cholesky_decomp1(&matrix.matrix) == GSL_SUCCESS &&
                         gsl_linalg_cholesky_svx(&matrix.matrix, &answer.vector) == GSL_SUCCESS;
    vector_copy(DIRECTIONS, right, velocity);
    return decided;
}

bool trajectory_check_inertia(const Domain *domain, int body, const Inertia *inertia, const double *pose,
                              Error *error)
{
    const BodySection *section = &domain->setup->bodies[body];
    const double momentum[DIRECTIONS] = {0};
    double velocity[DIRECTIONS] = {0};
    gsl_error_handler_t *handler = gsl_set_error_handler_off();
    const bool decided = find_velocity(domain, body, inertia, pose, momentum, velocity);
    gsl_set_error_handler(handler);
    return decided ||
           fail_input(
               error,
               "%s: '%s' has no %s in a free direction, and [method] body = %s divides by that. Give it "
               "some, or set body = implicit and coupling = accelerated",
               section->origin, section->name, inertia->mass > 0 ? "moment of inertia" : "mass",
               domain->setup->method.body == BODY_RKF ? "rkf" : "adams");
}

static bool velocity_at(const Trajectory *way, double elapsed, const double *state,
                        double velocity[DIRECTIONS])
{
    const Bodies *bodies = way->bodies;
    for (int i = 0; i < DIRECTIONS; i++)
        velocity[i] =
            way->guessed ? way->first[i] + (way->guessed[i] - way->first[i]) * elapsed / way->length : 0;
    if (!dynamics_prescribe_velocity(bodies->domain, way->body, way->start + elapsed, false, velocity,
                                     way->error))
        return false;
    return way->guessed ||
           find_velocity(bodies->domain, way->body, &bodies->inertias[way->body], state, state + POSE_SIZE,
                         velocity) ||
           fail_as(way->error, FAILURE_BODY_SOLVER,
                   "it has turned so that it has no inertia in a free direction");
}

/* About a moving centre, d(angular momentum)/dt = torque - velocity x momentum. */
static int find_rates(double elapsed, const double state[], double rates[], void *context)
{
    const Trajectory *way = context;
    const Bodies *bodies = way->bodies;
    const int dim = bodies->domain->mesh.dim;
    double velocity[DIRECTIONS], momentum[DIRECTIONS], carried[3], *load = rates + POSE_SIZE;
    if (!velocity_at(way, elapsed, state, velocity))
        return GSL_EBADFUNC;
    pose_rate(dim, state, velocity, rates);
    vector_copy(DIRECTIONS, way->load, load);
    vector_add(DIRECTIONS, elapsed - way->length / 2, way->trend, load);
    if (way->guessed)
        return GSL_SUCCESS;
    if (!dynamics_add_applied_loads(bodies, way->body, way->start + elapsed, state, velocity, load,
                                    way->error))
        return GSL_EBADFUNC;
    centre_momentum(dim, &bodies->inertias[way->body], state, velocity, momentum);
    vector_cross(velocity, momentum, carried);
    vector_add(3, -1, carried, load + 3);
    for (int i = 0; i < DIRECTIONS; i++)
        load[i] = domain_direction_free(bodies->domain, way->body, i) ? load[i] : 0;
    return GSL_SUCCESS;
}

/* The size of each part of the state that would move the hull by its radius in the step. */
static void find_scales(const Trajectory *way, double scales[STATE_SIZE])
{
    const Bodies *bodies = way->bodies;
    const double *pose = bodies->poses + (long)way->body * POSE_SIZE;
    const double radius = hull_radius(bodies->domain, way->body, pose);
    for (int i = 0; i < POSE_SIZE; i++)
        scales[i] = i < 3 ? radius : 1;
    for (int i = 0; i < DIRECTIONS; i++) {
        double velocity[DIRECTIONS] = {0}, momentum[DIRECTIONS];
        velocity[i] = scales[i] / way->length;
        centre_momentum(bodies->domain->mesh.dim, &bodies->inertias[way->body], pose, velocity, momentum);
        scales[POSE_SIZE + i] = momentum[i] > 0 ? momentum[i] : 1;
    }
}

/* The momenta are no part of a guess, and stay as they start. */
static bool integrate(Trajectory *way, double pose[POSE_SIZE], double velocity[DIRECTIONS])
{
    const Bodies *bodies = way->bodies;
    const Case *setup = bodies->domain->setup;
    const int dim = bodies->domain->mesh.dim;
    double state[STATE_SIZE], scales[STATE_SIZE], elapsed = 0;
    vector_copy(POSE_SIZE, bodies->past_poses + (long)way->body * POSE_SIZE, state);
    centre_momentum(dim, &bodies->inertias[way->body], state, way->first, state + POSE_SIZE);
    find_scales(way, scales);
    const gsl_odeiv2_system system = {find_rates, NULL, STATE_SIZE, way};
    gsl_error_handler_t *handler = gsl_set_error_handler_off();
    gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_scaled_new(
        &system, setup->method.body == BODY_ADAMS ? gsl_odeiv2_step_msadams : gsl_odeiv2_step_rkf45,
        way->length, TOLERANCE, TOLERANCE, 1, 0, scales);
    const int status = driver && gsl_odeiv2_driver_set_nmax(driver, MOST_SUBSTEPS) == GSL_SUCCESS
                           ? gsl_odeiv2_driver_apply(driver, &elapsed, way->length, state)
                           : GSL_ENOMEM;
    bool ok = status == GSL_SUCCESS && velocity_at(way, way->length, state, velocity);
    if (driver)
        gsl_odeiv2_driver_free(driver);
    gsl_set_error_handler(handler);
    if (status != GSL_SUCCESS && status != GSL_EBADFUNC)
        ok = fail_as(way->error, FAILURE_BODY_SOLVER,
                     "its motion is too stiff or too rough for %d substeps; set [method] body = implicit",
                     MOST_SUBSTEPS);
    vector_copy(POSE_SIZE, state, pose);
    pose_normalise(dim, pose);
    return ok || fail_within(way->error, "following '%s'", setup->bodies[way->body].name);
}

static Trajectory trajectory_of(const Bodies *bodies, int body, Error *error)
{
    return (Trajectory){.bodies = bodies,
                        .body = body,
                        .start = bodies->clock.past[0],
                        .length = bodies->clock.time - bodies->clock.past[0],
                        .first = bodies->past_velocities + (long)body * DIRECTIONS,
                        .error = error};
}

bool trajectory_predict_pose(const Bodies *bodies, int body, const double *velocity, double pose[POSE_SIZE],
                             Error *error)
{
    Trajectory way = trajectory_of(bodies, body, error);
    double reached[DIRECTIONS];
    way.guessed = velocity;
    return integrate(&way, pose, reached);
}

/* The impulse is counted from the step's start, so that a long run's total does not round it. */
static void spread_load(Trajectory *way, const double *load)
{
    const Bodies *bodies = way->bodies;
    const double *before = bodies->past_impulses + (long)way->body * DIRECTIONS;
    double past[MOST_LEVELS][DIRECTIONS] = {{0}};
    for (long k = 0; k < bodies->clock.levels; k++)
        for (int i = 0; i < DIRECTIONS; i++)
            past[k][i] = before[k * bodies->count * DIRECTIONS + i] - before[i];
    clock_integrate(&bodies->clock, DIRECTIONS, load, past[0], way->load);
    for (int i = 0; i < DIRECTIONS; i++) {
        bodies->impulses[way->body * DIRECTIONS + i] = before[i] + way->load[i];
        way->load[i] /= way->length;
        if (bodies->clock.levels > 1) {
            const double earlier = way->start - bodies->clock.past[1];
            way->trend[i] = (way->load[i] + past[1][i] / earlier) * 2 / (way->length + earlier);
        }
    }
}

bool trajectory_integrate(const Bodies *bodies, int body, const double *load, double pose[POSE_SIZE],
                          double velocity[DIRECTIONS], Error *error)
{
    Trajectory way = trajectory_of(bodies, body, error);
    spread_load(&way, load);
    return integrate(&way, pose, velocity);
}

void trajectory_equivalent_load(const Bodies *bodies, int body, const double *pose, const double *gain,
                                double load[DIRECTIONS])
{
    centre_momentum(bodies->domain->mesh.dim, &bodies->inertias[body], pose, gain, load);
    vector_scale(DIRECTIONS, bodies->clock.weights[0], load);
}

static bool check_spring(const Bodies *bodies, int body, int direction, double response, Error *error)
{
    const Domain *domain = bodies->domain;
    const Trajectory way = trajectory_of(bodies, body, error);
    const double *pose = bodies->poses + (long)body * POSE_SIZE;
    double unit[DIRECTIONS] = {0}, masses[DIRECTIONS], here[DIRECTIONS] = {0}, there[DIRECTIONS] = {0},
           moved[POSE_SIZE];
    unit[direction] = 1;
    centre_momentum(domain->mesh.dim, &bodies->inertias[body], pose, unit, masses);
    if (!domain->setup->bodies[body].fluid_load || -response * way.length < masses[direction])
        return true;
    const double shift = 1e-3 * (direction < 3 ? hull_radius(domain, body, pose) : 1);
    vector_copy(POSE_SIZE, pose, moved);
    vector_scale(DIRECTIONS, shift, unit);
    pose_displace(domain->mesh.dim, unit, moved);
    if (!dynamics_add_applied_loads(bodies, body, bodies->clock.time, pose, way.first, here, error) ||
        !dynamics_add_applied_loads(bodies, body, bodies->clock.time, moved, way.first, there, error))
        return false;
    return fabs(there[direction] - here[direction]) / shift * way.length * way.length <= masses[direction] ||
           fail_as(error, FAILURE_BODY_SOLVER,
                   "'%s' is too light for its spring: [method] body = rkf and adams swing it within a step "
                   "without the fluid's added mass. Set body = implicit",
                   domain->setup->bodies[body].name);
}

bool trajectory_check_springs(const Bodies *bodies, const UnitResponses *modes, Error *error)
{
    bool ok = true;
    for (long m = 0; ok && m < modes->count; m++) {
        const int direction = modes->directions[m];
        ok = check_spring(bodies, direction / DIRECTIONS, direction % DIRECTIONS,
                          modes->loads[m * bodies->count * DIRECTIONS + direction], error);
    }
    return ok;
}
