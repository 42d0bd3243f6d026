#include "body/balance.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/body.h"
#include "body/contact.h"
#include "body/steady.h"
#include "body/trajectory.h"
#include "domain/modes.h"

#include <gsl/gsl_linalg.h>

enum { MOST_ITERATIONS = 40 };
/* In a steady solve, the farthest that a pass takes a hull, in radii. */
static const double STRIDE = 0.25;

typedef struct {
    int direction; /* 6 body + direction */
    SteadyUnknown steady;
    double scale;  /* turns it into a speed or a length at the hull */
    double radius; /* of the body */
} Unknown;

/* The unknowns are changes since the pass began: of velocity, or in a steady solve maybe of position. */
typedef struct {
    const Bodies *bodies;
    Modes modes;
    Contacts contacts;
    const double *fluid_loads, *stiffness; /* the stiffness may be NULL */
    bool followed; /* the bodies go along body/trajectory.h, not by the difference formula */
    int count;
    Unknown *unknowns;
    double *poses, *velocities, *loads; /* at the last evaluation */
    double *shifts, *excess;            /* [body_count][6] */
    double *gains; /* likewise: the velocities that the trajectories reach, less those tried */
} Balance;

static void displace(int dim, const double shift[DIRECTIONS], double pose[POSE_SIZE])
{
    double rate[POSE_SIZE];
    pose_rate(dim, pose, shift, rate);
    vector_add(POSE_SIZE, 1, rate, pose);
    if (dim == 3)
        vector_scale(4, 1 / vector_norm(4, pose + POSE_TURN), pose + POSE_TURN);
}

static void move_bodies(const Balance *balance, const double *change)
{
    const Bodies *bodies = balance->bodies;
    const long components = (long)bodies->count * DIRECTIONS;
    vector_copy(components, bodies->velocities, balance->velocities);
    vector_copy((long)bodies->count * POSE_SIZE, bodies->poses, balance->poses);
    vector_zero(components, balance->shifts);
    const Clock *clock = &bodies->clock;
    const double time = !clock->levels      ? 0
                        : balance->followed ? (clock->time - clock->past[0]) / 2
                                            : 1 / clock->weights[0];
    for (int k = 0; k < balance->count; k++) {
        const int direction = balance->unknowns[k].direction;
        if (balance->unknowns[k].steady.placed) {
            balance->shifts[direction] = change[k];
            balance->velocities[direction] = 0;
        } else {
            balance->shifts[direction] = change[k] * time;
            balance->velocities[direction] += change[k];
        }
    }
    for (long body = 0; body < bodies->count; body++)
        if (bodies->clock.levels)
            dynamics_pose(bodies, (int)body, balance->velocities + body * DIRECTIONS,
                          balance->poses + body * POSE_SIZE);
        else
            displace(bodies->domain->mesh.dim, balance->shifts + body * DIRECTIONS,
                     balance->poses + body * POSE_SIZE);
}

static void load_bodies(const Balance *balance)
{
    const long components = (long)balance->bodies->count * DIRECTIONS;
    vector_copy(components, balance->fluid_loads, balance->loads);
    for (long m = 0; m < balance->modes.count; m++) {
        const int direction = balance->modes.directions[m];
        vector_add(components, balance->velocities[direction] - balance->bodies->velocities[direction],
                   balance->modes.response + m * components, balance->loads);
    }
    for (long k = 0; balance->stiffness && k < components; k++)
        if (domain_direction_exists(balance->bodies->domain, (int)(k % DIRECTIONS)))
            balance->loads[k] += vector_dot(DIRECTIONS, balance->stiffness + k * DIRECTIONS,
                                            balance->shifts + k / DIRECTIONS * DIRECTIONS);
}

static bool take_inertia(const Balance *balance, int body, Error *error)
{
    const Bodies *bodies = balance->bodies;
    const double *velocity = balance->velocities + (long)body * DIRECTIONS;
    double *pose = balance->poses + (long)body * POSE_SIZE,
           *excess = balance->excess + (long)body * DIRECTIONS;
    if (balance->followed) {
        double *gain = balance->gains + (long)body * DIRECTIONS;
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

/* The load that is out of balance in each unknown's direction. */
static bool evaluate(const Balance *balance, const double *change, double *residual, Error *error)
{
    const Bodies *bodies = balance->bodies;
    move_bodies(balance, change);
    load_bodies(balance);
    for (int k = 0; k < bodies->count * DIRECTIONS; k++)
        balance->excess[k] = bodies->domain->setup->bodies[k / DIRECTIONS].fluid_load ? balance->loads[k] : 0;
    contacts_add_loads(&balance->contacts, balance->excess);
    for (int body = 0; body < bodies->count; body++)
        if (!take_inertia(balance, body, error))
            return false;
    for (int k = 0; k < balance->count; k++) {
        const Unknown *unknown = &balance->unknowns[k];
        residual[k] =
            (balance->excess[unknown->direction] - unknown->steady.drag * change[k]) / unknown->scale;
    }
    return true;
}

static bool fail_loose(const Balance *balance, int k, Error *error)
{
    static const char *const names[] = {"x", "y", "z", "angle_x", "angle_y", "angle"};
    const int direction = balance->unknowns[k].direction;
    const Case *setup = balance->bodies->domain->setup;
    const BodySection *section = &setup->bodies[direction / DIRECTIONS];
    if (setup->method.coupling == COUPLING_PLAIN)
        return fail_input(error,
                          "%s: '%s' has no inertia in %s, and the plain iteration moves a body by its "
                          "inertia alone. Set [method] coupling = accelerated",
                          section->origin, section->name, names[direction % DIRECTIONS]);
    return fail_input(
        error,
        "%s: '%s' has no inertia and meets no resistance in %s, so nothing decides that "
        "motion. Leave it out of `free`, or give the body mass, or a hull that does not slip freely",
        section->origin, section->name, names[direction % DIRECTIONS]);
}

/* By differences, with each unknown scaled to the hull. A direction whose own entry is lost beside the body's
 * others is loose. */
static bool differentiate(const Balance *balance, double *change, const double *residual, double speed,
                          gsl_matrix *jacobian, Error *error)
{
    const size_t count = (size_t)balance->count;
    double *other = NEW(double, count);
    bool ok = true;
    for (size_t k = 0; ok && k < count; k++) {
        const Unknown *unknown = &balance->unknowns[k];
        const double kept = change[k], step = 1e-6 * (unknown->steady.placed ? unknown->radius : speed);
        change[k] += step / unknown->scale;
        ok = evaluate(balance, change, other, error);
        change[k] = kept;
        for (size_t i = 0; i < count; i++)
            gsl_matrix_set(jacobian, i, k, (other[i] - residual[i]) / step);
    }
    const Bodies *bodies = balance->bodies;
    for (size_t k = 0; ok && k < count; k++) {
        const Unknown *unknown = &balance->unknowns[k];
        const double viscous =
            bodies->domain->setup->fluid.viscosity *
            pow(unknown->radius, bodies->domain->mesh.dim - 2 + (bodies->domain->mesh.axis != NO_AXIS));
        const double least = unknown->steady.placed || !balance->modes.count ? 0 : 1e-5 * viscous;
        if (fabs(gsl_matrix_get(jacobian, k, k)) <= least)
            ok = fail_loose(balance, (int)k, error);
    }
    free(other);
    return ok;
}

/* A speed that the hulls might have, for the size of differences. */
static double typical_speed(const Balance *balance, const double *change)
{
    const Bodies *bodies = balance->bodies;
    const FluidSection *fluid = &bodies->domain->setup->fluid;
    double speed = 0;
    for (int k = 0; k < balance->count; k++) {
        const Unknown *unknown = &balance->unknowns[k];
        speed = fmax(speed, unknown->radius * bodies->clock.weights[0]);
        if (!unknown->steady.placed)
            speed = fmax(speed, unknown->scale * fabs(bodies->velocities[unknown->direction] + change[k]));
        /* Loads that cancel, as weight and buoyancy do, still round the differences. */
        const double load =
            fabs(balance->excess[unknown->direction]) + 1e-3 * fabs(balance->fluid_loads[unknown->direction]);
        if (!bodies->clock.levels)
            speed = fmax(speed, load / unknown->scale / fluid->viscosity /
                                    pow(unknown->radius, bodies->domain->mesh.dim - 2));
    }
    return speed > 0 ? speed : 1;
}

/* Takes Newton's step, shortened until the residual falls. Returns through `size` how far it went, as a share
 * of the scales of the unknowns. */
static bool descend(const Balance *balance, const double *step, double speed, double *change,
                    double *residual, double *size, Error *error)
{
    const double before = vector_norm(balance->count, residual);
    *size = 0;
    for (int k = 0; k < balance->count; k++) {
        const Unknown *unknown = &balance->unknowns[k];
        *size = fmax(*size, fabs(step[k]) / (unknown->steady.placed ? unknown->radius : speed));
        change[k] -= step[k] / unknown->scale;
    }
    for (int halvings = 1;; halvings++) {
        if (!evaluate(balance, change, residual, error))
            return false;
        if (vector_norm(balance->count, residual) < before || *size < 1e-10 || halvings == 20)
            return true;
        for (int k = 0; k < balance->count; k++)
            change[k] += ldexp(step[k], -halvings) / balance->unknowns[k].scale;
    }
}

/* Sets the contacts' forces to those with which Newton's next step keeps their limits. */
static bool press(const Balance *balance, const gsl_matrix *factors, const gsl_permutation *order,
                  const double *change, double *residual, Error *error)
{
    const long size = (long)balance->bodies->count * DIRECTIONS;
    if (!evaluate(balance, change, residual, error))
        return false;
    double *mobility = NEW(double, size *size);
    gsl_vector_view column = gsl_vector_view_array(residual, (size_t)balance->count);
    for (int j = 0; j < balance->count; j++) {
        vector_zero(balance->count, residual);
        residual[j] = -1 / balance->unknowns[j].scale;
        gsl_linalg_LU_svx(factors, order, &column.vector);
        for (int i = 0; i < balance->count; i++)
            mobility[balance->unknowns[i].direction * size + balance->unknowns[j].direction] =
                residual[i] / balance->unknowns[i].scale;
    }
    for (long i = 0; i < size; i++)
        balance->velocities[i] += vector_dot(size, mobility + i * size, balance->excess);
    contacts_resolve(&balance->contacts, (int)size, mobility, balance->velocities);
    free(mobility);
    return evaluate(balance, change, residual, error);
}

static bool iterate(const Balance *balance, double *change, Error *error)
{
    const size_t count = (size_t)balance->count;
    double *entries = NEW(double, count *(count + 2)), *residual = entries + count * count,
           *step = residual + count;
    gsl_matrix_view jacobian = gsl_matrix_view_array(entries, count, count);
    gsl_vector_view right = gsl_vector_view_array(step, count);
    gsl_permutation order = {count, NEW(size_t, count)};
    bool ok = evaluate(balance, change, residual, error);
    double size = INFINITY;
    for (int k = 0, sign; ok && size > 1e-10 && k < MOST_ITERATIONS; k++) {
        const double speed = typical_speed(balance, change);
        ok = differentiate(balance, change, residual, speed, &jacobian.matrix, error);
        if (ok)
            gsl_linalg_LU_decomp(&jacobian.matrix, &order, &sign);
        for (size_t i = 0; ok && i < count; i++)
            ok = entries[i * (count + 1)] != 0 || fail_loose(balance, (int)i, error);
        ok = ok &&
             (!balance->contacts.count || press(balance, &jacobian.matrix, &order, change, residual, error));
        vector_copy(balance->count, residual, step);
        ok = ok && gsl_linalg_LU_svx(&jacobian.matrix, &order, &right.vector) == 0 &&
             descend(balance, step, speed, change, residual, &size, error);
    }
    free(order.data);
    free(entries);
    if (ok && !(size <= 1e-10 && vector_finite(balance->count, change)))
        return fail_compute(error,
                            "the bodies' loads could not be balanced; check that each `force` and `torque` "
                            "is a smooth function of the body's motion");
    return ok;
}

/* Leaves the state that the change gives. */
static bool settle(const Balance *balance, const double *change, Error *error)
{
    double *residual = NEW(double, balance->count);
    const bool ok = evaluate(balance, change, residual, error);
    free(residual);
    return ok;
}

/* Far from the balance, a light body's trajectory is wild, so the difference formula finds the way there.
 * Under the plain iteration's fixed loads there is nothing to balance. */
static bool find_change(Balance *balance, double *change, Error *error)
{
    const bool followed = trajectory_wanted(balance->bodies->domain->setup) && balance->bodies->clock.levels;
    if (followed && !trajectory_check_springs(balance->bodies, &balance->modes, error))
        return false;
    if (balance->count && (!followed || balance->modes.count) && !iterate(balance, change, error))
        return false;
    balance->followed = followed;
    if (!followed || !balance->count)
        return true;
    if (balance->modes.count || balance->stiffness || balance->contacts.count)
        return iterate(balance, change, error);
    const bool ok = settle(balance, change, error);
    for (int k = 0; k < balance->count; k++)
        change[k] = balance->gains[balance->unknowns[k].direction];
    return ok;
}

static void limit_stride(const Balance *balance, double *change)
{
    double longest = STRIDE;
    for (int k = 0; k < balance->count; k++)
        if (balance->unknowns[k].steady.placed)
            longest =
                fmax(longest, fabs(change[k]) * balance->unknowns[k].scale / balance->unknowns[k].radius);
    for (int k = 0; k < balance->count; k++)
        if (balance->unknowns[k].steady.placed)
            change[k] *= STRIDE / longest;
}

static bool list_unknowns(Balance *balance, const Frame *frame, Error *error)
{
    const Bodies *bodies = balance->bodies;
    for (int body = 0; body < bodies->count; body++) {
        const double radius = body_radius(bodies->domain, body, bodies->poses + (long)body * POSE_SIZE);
        SteadyUnknown steady[DIRECTIONS] = {{0}};
        if (!bodies->clock.levels && !steady_unknowns(bodies, frame, body, steady, error))
            return false;
        for (int direction = 0; direction < DIRECTIONS; direction++)
            if (domain_direction_free(bodies->domain, body, direction))
                balance->unknowns[balance->count++] = (Unknown){
                    body * DIRECTIONS + direction, steady[direction], direction < 3 ? 1 : radius, radius};
    }
    return true;
}

bool balance_solve(const Bodies *bodies, Frame *frame, Error *error)
{
    const long components = (long)bodies->count * DIRECTIONS;
    double *loads = frame_reals(frame, "body.load", EXTENT(bodies->count, DIRECTIONS), error);
    if (!loads)
        return false;
    const bool steered = bodies->domain->setup->method.coupling == COUPLING_ACCELERATED;
    double *change = NEW(double, 6 * components + (long)bodies->count * POSE_SIZE);
    Balance balance = {.bodies = bodies,
                       .modes = modes_view(bodies->domain, frame),
                       .fluid_loads = loads,
                       .stiffness = steered ? frame_reals(frame, "body.stiffness",
                                                          EXTENT(bodies->count, DIRECTIONS, DIRECTIONS), NULL)
                                            : NULL,
                       .unknowns = NEW(Unknown, components),
                       .velocities = change + components,
                       .loads = change + 2 * components,
                       .shifts = change + 3 * components,
                       .excess = change + 4 * components,
                       .gains = change + 5 * components,
                       .poses = change + 6 * components};
    bool ok = list_unknowns(&balance, frame, error);
    if (ok && balance.count && bodies->clock.levels)
        balance.contacts =
            contacts_find(bodies->domain, bodies->poses, bodies->velocities, bodies->clock.weights[0]);
    ok = ok && find_change(&balance, change, error);
    limit_stride(&balance, change);
    ok = ok && settle(&balance, change, error);
    if (ok) {
        vector_copy(components, balance.loads, loads);
        vector_copy(components, balance.velocities, bodies->velocities);
        vector_copy((long)bodies->count * POSE_SIZE, balance.poses, bodies->poses);
    }
    free(balance.contacts.list);
    free(balance.unknowns);
    free(change);
    return ok;
}
