/* Evaluates the residual in three steps: the change gives the velocities and poses, those give the fluid's
 * linearised load, and the other loads and the inertial terms are then added. */
#include "body/equations.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/coulomb_step.h"
#include "body/trajectory.h"
#include "domain/arrays.h"
#include "domain/hull.h"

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
                                 .responses = unit_responses_view(bodies->domain, frame),
                                 .links = link_loads_new(&bodies->links),
                                 .fluid_loads = fluid_loads,
                                 .unknowns = NEW(BodyUnknown, components),
                                 .poses = NEW(double, (long)POSE_SIZE * bodies->count),
                                 .velocities = NEW(double, components),
                                 .displacements = NEW(double, components),
                                 .loads = NEW(double, components),
                                 .imbalance = NEW(double, components),
                                 .velocity_mismatch = NEW(double, components)};
    if (bodies->domain->setup->method.coupling == COUPLING_ACCELERATED)
        equations->stiffness = domain_reals(bodies->domain, frame, FRAME_BODY_STIFFNESS, NULL);
    if (!list_unknowns(equations, frame, error))
        return false;
    if (coulomb_is_used(frame)) {
        const bool ok = coulomb_find(&equations->coulomb, bodies, frame, error);
        coulomb_set_films(&equations->coulomb, bodies, bodies->velocities);
        return ok;
    }
    return !equations->count || !bodies->clock.levels ||
           contacts_find(&equations->contacts, bodies, frame, error);
}

void body_equations_clear(BodyEquations *equations)
{
    contacts_clear(&equations->contacts);
    free(equations->coulomb.list);
    link_loads_free(equations->links);
    free(equations->unknowns);
    free(equations->poses);
    free(equations->velocities);
    free(equations->displacements);
    free(equations->loads);
    free(equations->imbalance);
    free(equations->velocity_mismatch);
    *equations = (BodyEquations){0};
}

static void apply_change(const BodyEquations *equations, const double *change)
{
    const Bodies *bodies = equations->bodies;
    const long components = (long)bodies->count * DIRECTIONS;
    vector_copy(components, bodies->velocities, equations->velocities);
    vector_copy((long)bodies->count * POSE_SIZE, bodies->poses, equations->poses);
    vector_zero(components, equations->displacements);
    const Clock *clock = &bodies->clock;
    /* dx = time_scale dU. Along a trajectory the velocity is taken to change linearly over the step. */
    const double time_scale = !clock->levels              ? 0
                              : equations->use_trajectory ? (clock->time - clock->past[0]) / 2
                                                          : 1 / clock->weights[0];
    for (int k = 0; k < equations->count; k++) {
        const int direction = equations->unknowns[k].direction;
        if (equations->unknowns[k].steady.seeks_position) {
            equations->displacements[direction] = change[k];
            equations->velocities[direction] = 0;
        } else {
            equations->displacements[direction] = change[k] * time_scale;
            equations->velocities[direction] += change[k];
        }
    }
    for (long body = 0; body < bodies->count; body++)
        if (bodies->clock.levels)
            dynamics_integrate_pose(bodies, (int)body, equations->velocities + body * DIRECTIONS,
                                    equations->poses + body * POSE_SIZE);
        else
            pose_displace(bodies->domain->mesh.dim, equations->displacements + body * DIRECTIONS,
                          equations->poses + body * POSE_SIZE);
}

static void linearise_fluid_loads(const BodyEquations *equations)
{
    const long components = (long)equations->bodies->count * DIRECTIONS;
    vector_copy(components, equations->fluid_loads, equations->loads);
    for (long m = 0; m < equations->responses.count; m++) {
        const int direction = equations->responses.directions[m];
        vector_add(components, equations->velocities[direction] - equations->bodies->velocities[direction],
                   equations->responses.loads + m * components, equations->loads);
    }
    for (long k = 0; equations->stiffness && k < components; k++)
        if (domain_direction_exists(equations->bodies->domain, (int)(k % DIRECTIONS)))
            equations->loads[k] += vector_dot(DIRECTIONS, equations->stiffness + k * DIRECTIONS,
                                              equations->displacements + k / DIRECTIONS * DIRECTIONS);
}

/* On entry, the body's imbalance holds the fluid's and the contacts' loads. Adds the applied loads and
 * subtracts the inertial terms. With a trajectory, the imbalance is instead the load equivalent to the
 * difference between the velocity that it reaches and the velocity that was assumed. */
static bool complete_imbalance(const BodyEquations *equations, int body, Error *error)
{
    const Bodies *bodies = equations->bodies;
    const double *velocity = equations->velocities + (long)body * DIRECTIONS;
    double *pose = equations->poses + (long)body * POSE_SIZE,
           *imbalance = equations->imbalance + (long)body * DIRECTIONS;
    if (equations->use_trajectory) {
        double *mismatch = equations->velocity_mismatch + (long)body * DIRECTIONS;
        if (!trajectory_integrate(bodies, body, imbalance, pose, mismatch, error))
            return false;
        vector_add(DIRECTIONS, -1, velocity, mismatch);
        trajectory_equivalent_load(bodies, body, pose, mismatch, imbalance);
        return true;
    }
    if (!dynamics_add_applied_loads(bodies, body, bodies->clock.time, pose, velocity, imbalance, error))
        return false;
    dynamics_subtract_inertia(bodies, body, pose, velocity, imbalance);
    return true;
}

bool body_equations_residual(const BodyEquations *equations, const double *change, double *residual,
                             Error *error)
{
    const Bodies *bodies = equations->bodies;
    apply_change(equations, change);
    linearise_fluid_loads(equations);
    /* In a time step the films' forces are found with the contacts'. */
    if (!bodies->clock.levels)
        coulomb_set_films(&equations->coulomb, bodies, equations->velocities);
    vector_zero((long)bodies->count * DIRECTIONS, equations->imbalance);
    coulomb_add_loads(&equations->coulomb, equations->imbalance, equations->loads);
    for (int k = 0; k < bodies->count * DIRECTIONS; k++)
        equations->imbalance[k] +=
            bodies->domain->setup->bodies[k / DIRECTIONS].fluid_load ? equations->loads[k] : 0;
    contacts_add_loads(&equations->contacts, equations->velocities, equations->imbalance);
    if (equations->links)
        link_loads_add(equations->links, equations->poses, equations->velocities, equations->imbalance);
    for (int body = 0; body < bodies->count; body++)
        if (!complete_imbalance(equations, body, error))
            return false;
    for (int k = 0; k < equations->count; k++) {
        const BodyUnknown *unknown = &equations->unknowns[k];
        residual[k] =
            (equations->imbalance[unknown->direction] - unknown->steady.pseudo_stiffness * change[k]) /
            unknown->scale;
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
