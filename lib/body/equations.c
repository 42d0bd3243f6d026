#include "body/equations.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/hull_radius.h"
#include "body/trajectory.h"
#include "frame/arrays.h"

static bool list_unknowns(BodyEquations *equations, const Frame *frame, Error *error)
{
    const Bodies *bodies = equations->bodies;
    for (int body = 0; body < bodies->count; body++) {
        const double radius = hull_radius(bodies->domain, body, bodies->poses + (long)body * POSE_SIZE);
        SteadyUnknown steady[DIRECTIONS] = {{0}};
        if (!bodies->clock.levels && !steady_unknowns_choose(bodies, frame, body, steady, error))
            return false;
        for (int direction = 0; direction < DIRECTIONS; direction++)
            if (domain_direction_free(bodies->domain, body, direction))
                equations->unknowns[equations->count++] = (BodyUnknown){
                    body * DIRECTIONS + direction, steady[direction], direction < 3 ? 1 : radius, radius};
    }
    return true;
}

bool body_equations_start(BodyEquations *equations, const Bodies *bodies, const Frame *frame,
                          const double *fluid_loads, Error *error)
{
    const long components = (long)bodies->count * DIRECTIONS;
    *equations = (BodyEquations){.bodies = bodies,
                                 .modes = unit_responses_view(bodies->domain, frame),
                                 .fluid_loads = fluid_loads,
                                 .unknowns = NEW(BodyUnknown, components),
                                 .poses = NEW(double, (long)POSE_SIZE * bodies->count),
                                 .velocities = NEW(double, components),
                                 .shifts = NEW(double, components),
                                 .loads = NEW(double, components),
                                 .excess = NEW(double, components),
                                 .gains = NEW(double, components)};
    if (bodies->domain->setup->method.coupling == COUPLING_ACCELERATED)
        equations->stiffness =
            frame_reals(frame, FRAME_BODY_STIFFNESS, EXTENT(bodies->count, DIRECTIONS, DIRECTIONS), NULL);
    if (!list_unknowns(equations, frame, error))
        return false;
    if (equations->count && bodies->clock.levels)
        equations->contacts =
            contacts_find(bodies->domain, bodies->poses, bodies->velocities, bodies->clock.weights[0]);
    return true;
}

void body_equations_clear(BodyEquations *equations)
{
    free(equations->contacts.list);
    free(equations->unknowns);
    free(equations->poses);
    free(equations->velocities);
    free(equations->shifts);
    free(equations->loads);
    free(equations->excess);
    free(equations->gains);
    *equations = (BodyEquations){0};
}

static void move_bodies(const BodyEquations *equations, const double *change)
{
    const Bodies *bodies = equations->bodies;
    const long components = (long)bodies->count * DIRECTIONS;
    vector_copy(components, bodies->velocities, equations->velocities);
    vector_copy((long)bodies->count * POSE_SIZE, bodies->poses, equations->poses);
    vector_zero(components, equations->shifts);
    const Clock *clock = &bodies->clock;
    const double time = !clock->levels        ? 0
                        : equations->followed ? (clock->time - clock->past[0]) / 2
                                              : 1 / clock->weights[0];
    for (int k = 0; k < equations->count; k++) {
        const int direction = equations->unknowns[k].direction;
        if (equations->unknowns[k].steady.placed) {
            equations->shifts[direction] = change[k];
            equations->velocities[direction] = 0;
        } else {
            equations->shifts[direction] = change[k] * time;
            equations->velocities[direction] += change[k];
        }
    }
    for (long body = 0; body < bodies->count; body++)
        if (bodies->clock.levels)
            dynamics_integrate_pose(bodies, (int)body, equations->velocities + body * DIRECTIONS,
                                    equations->poses + body * POSE_SIZE);
        else
            pose_displace(bodies->domain->mesh.dim, equations->shifts + body * DIRECTIONS,
                          equations->poses + body * POSE_SIZE);
}

static void load_bodies(const BodyEquations *equations)
{
    const long components = (long)equations->bodies->count * DIRECTIONS;
    vector_copy(components, equations->fluid_loads, equations->loads);
    for (long m = 0; m < equations->modes.count; m++) {
        const int direction = equations->modes.directions[m];
        vector_add(components, equations->velocities[direction] - equations->bodies->velocities[direction],
                   equations->modes.loads + m * components, equations->loads);
    }
    for (long k = 0; equations->stiffness && k < components; k++)
        if (domain_direction_exists(equations->bodies->domain, (int)(k % DIRECTIONS)))
            equations->loads[k] += vector_dot(DIRECTIONS, equations->stiffness + k * DIRECTIONS,
                                              equations->shifts + k / DIRECTIONS * DIRECTIONS);
}

/* Turns a body's excess from the fluid's and the contacts' load into what is out of balance. */
static bool find_excess(const BodyEquations *equations, int body, Error *error)
{
    const Bodies *bodies = equations->bodies;
    const double *velocity = equations->velocities + (long)body * DIRECTIONS;
    double *pose = equations->poses + (long)body * POSE_SIZE,
           *excess = equations->excess + (long)body * DIRECTIONS;
    if (equations->followed) {
        double *gain = equations->gains + (long)body * DIRECTIONS;
        if (!trajectory_integrate(bodies, body, excess, pose, gain, error))
            return false;
        vector_add(DIRECTIONS, -1, velocity, gain);
        trajectory_equivalent_load(bodies, body, pose, gain, excess);
        return true;
    }
    if (!dynamics_add_applied_loads(bodies, body, bodies->clock.time, pose, velocity, excess, error))
        return false;
    dynamics_subtract_inertia(bodies, body, pose, velocity, excess);
    return true;
}

bool body_equations_residual(const BodyEquations *equations, const double *change, double *residual,
                             Error *error)
{
    const Bodies *bodies = equations->bodies;
    move_bodies(equations, change);
    load_bodies(equations);
    for (int k = 0; k < bodies->count * DIRECTIONS; k++)
        equations->excess[k] =
            bodies->domain->setup->bodies[k / DIRECTIONS].fluid_load ? equations->loads[k] : 0;
    contacts_add_loads(&equations->contacts, equations->excess);
    for (int body = 0; body < bodies->count; body++)
        if (!find_excess(equations, body, error))
            return false;
    for (int k = 0; k < equations->count; k++) {
        const BodyUnknown *unknown = &equations->unknowns[k];
        residual[k] =
            (equations->excess[unknown->direction] - unknown->steady.drag * change[k]) / unknown->scale;
    }
    return true;
}

bool body_equations_set_state(const BodyEquations *equations, const double *change, Error *error)
{
    double *residual = NEW(double, equations->count);
    const bool ok = body_equations_residual(equations, change, residual, error);
    free(residual);
    return ok;
}
