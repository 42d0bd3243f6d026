#include "body/trial.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/body.h"
#include "body/trajectory.h"
#include "frame/arrays.h"

static bool list_unknowns(Trial *trial, const Frame *frame, Error *error)
{
    const Bodies *bodies = trial->bodies;
    for (int body = 0; body < bodies->count; body++) {
        const double radius = hull_radius(bodies->domain, body, bodies->poses + (long)body * POSE_SIZE);
        SteadyUnknown steady[DIRECTIONS] = {{0}};
        if (!bodies->clock.levels && !steady_unknowns(bodies, frame, body, steady, error))
            return false;
        for (int direction = 0; direction < DIRECTIONS; direction++)
            if (domain_direction_free(bodies->domain, body, direction))
                trial->unknowns[trial->count++] = (Unknown){body * DIRECTIONS + direction, steady[direction],
                                                            direction < 3 ? 1 : radius, radius};
    }
    return true;
}

bool trial_start(Trial *trial, const Bodies *bodies, const Frame *frame, const double *fluid_loads,
                 Error *error)
{
    const long components = (long)bodies->count * DIRECTIONS;
    *trial = (Trial){.bodies = bodies,
                     .modes = unit_responses_view(bodies->domain, frame),
                     .fluid_loads = fluid_loads,
                     .unknowns = NEW(Unknown, components),
                     .poses = NEW(double, (long)POSE_SIZE * bodies->count),
                     .velocities = NEW(double, components),
                     .shifts = NEW(double, components),
                     .loads = NEW(double, components),
                     .excess = NEW(double, components),
                     .gains = NEW(double, components)};
    if (bodies->domain->setup->method.coupling == COUPLING_ACCELERATED)
        trial->stiffness =
            frame_reals(frame, FRAME_BODY_STIFFNESS, EXTENT(bodies->count, DIRECTIONS, DIRECTIONS), NULL);
    if (!list_unknowns(trial, frame, error))
        return false;
    if (trial->count && bodies->clock.levels)
        trial->contacts =
            contacts_find(bodies->domain, bodies->poses, bodies->velocities, bodies->clock.weights[0]);
    return true;
}

void trial_clear(Trial *trial)
{
    free(trial->contacts.list);
    free(trial->unknowns);
    free(trial->poses);
    free(trial->velocities);
    free(trial->shifts);
    free(trial->loads);
    free(trial->excess);
    free(trial->gains);
    *trial = (Trial){0};
}

static void move_bodies(const Trial *trial, const double *change)
{
    const Bodies *bodies = trial->bodies;
    const long components = (long)bodies->count * DIRECTIONS;
    vector_copy(components, bodies->velocities, trial->velocities);
    vector_copy((long)bodies->count * POSE_SIZE, bodies->poses, trial->poses);
    vector_zero(components, trial->shifts);
    const Clock *clock = &bodies->clock;
    const double time = !clock->levels    ? 0
                        : trial->followed ? (clock->time - clock->past[0]) / 2
                                          : 1 / clock->weights[0];
    for (int k = 0; k < trial->count; k++) {
        const int direction = trial->unknowns[k].direction;
        if (trial->unknowns[k].steady.placed) {
            trial->shifts[direction] = change[k];
            trial->velocities[direction] = 0;
        } else {
            trial->shifts[direction] = change[k] * time;
            trial->velocities[direction] += change[k];
        }
    }
    for (long body = 0; body < bodies->count; body++)
        if (bodies->clock.levels)
            dynamics_pose(bodies, (int)body, trial->velocities + body * DIRECTIONS,
                          trial->poses + body * POSE_SIZE);
        else
            pose_displace(bodies->domain->mesh.dim, trial->shifts + body * DIRECTIONS,
                          trial->poses + body * POSE_SIZE);
}

static void load_bodies(const Trial *trial)
{
    const long components = (long)trial->bodies->count * DIRECTIONS;
    vector_copy(components, trial->fluid_loads, trial->loads);
    for (long m = 0; m < trial->modes.count; m++) {
        const int direction = trial->modes.directions[m];
        vector_add(components, trial->velocities[direction] - trial->bodies->velocities[direction],
                   trial->modes.response + m * components, trial->loads);
    }
    for (long k = 0; trial->stiffness && k < components; k++)
        if (domain_direction_exists(trial->bodies->domain, (int)(k % DIRECTIONS)))
            trial->loads[k] += vector_dot(DIRECTIONS, trial->stiffness + k * DIRECTIONS,
                                          trial->shifts + k / DIRECTIONS * DIRECTIONS);
}

/* Turns a body's excess from the fluid's and the contacts' load into what is out of balance. */
static bool find_excess(const Trial *trial, int body, Error *error)
{
    const Bodies *bodies = trial->bodies;
    const double *velocity = trial->velocities + (long)body * DIRECTIONS;
    double *pose = trial->poses + (long)body * POSE_SIZE, *excess = trial->excess + (long)body * DIRECTIONS;
    if (trial->followed) {
        double *gain = trial->gains + (long)body * DIRECTIONS;
        if (!trajectory_follow(bodies, body, excess, pose, gain, error))
            return false;
        vector_add(DIRECTIONS, -1, velocity, gain);
        trajectory_load(bodies, body, pose, gain, excess);
        return true;
    }
    if (!dynamics_add_applied(bodies, body, bodies->clock.time, pose, velocity, excess, error))
        return false;
    dynamics_less_inertia(bodies, body, pose, velocity, excess);
    return true;
}

bool trial_evaluate(const Trial *trial, const double *change, double *residual, Error *error)
{
    const Bodies *bodies = trial->bodies;
    move_bodies(trial, change);
    load_bodies(trial);
    for (int k = 0; k < bodies->count * DIRECTIONS; k++)
        trial->excess[k] = bodies->domain->setup->bodies[k / DIRECTIONS].fluid_load ? trial->loads[k] : 0;
    contacts_add_loads(&trial->contacts, trial->excess);
    for (int body = 0; body < bodies->count; body++)
        if (!find_excess(trial, body, error))
            return false;
    for (int k = 0; k < trial->count; k++) {
        const Unknown *unknown = &trial->unknowns[k];
        residual[k] = (trial->excess[unknown->direction] - unknown->steady.drag * change[k]) / unknown->scale;
    }
    return true;
}

bool trial_settle(const Trial *trial, const double *change, Error *error)
{
    double *residual = NEW(double, trial->count);
    const bool ok = trial_evaluate(trial, change, residual, error);
    free(residual);
    return ok;
}
