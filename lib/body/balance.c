#include "body/balance.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/newton_solver.h"
#include "body/trajectory.h"
#include "domain/arrays.h"
#include "frame/arrays.h"

/* In a steady solve, the farthest that a pass takes a hull, in radii. */
static const double STRIDE = 0.25;

/* Far from the balance, a light body's trajectory is wild, so the difference formula finds the way there.
 * Under the plain iteration's fixed loads there is nothing to balance. */
static bool find_change(BodyEquations *equations, double *change, Error *error)
{
    const bool followed =
        trajectory_is_used(equations->bodies->domain->setup) && equations->bodies->clock.levels;
    if (followed && !trajectory_check_springs(equations->bodies, &equations->modes, error))
        return false;
    if (equations->count && (!followed || equations->modes.count) &&
        !body_newton_solve(equations, change, error))
        return false;
    equations->followed = followed;
    if (!followed || !equations->count)
        return true;
    if (equations->modes.count || equations->stiffness || equations->contacts.count)
        return body_newton_solve(equations, change, error);
    const bool ok = body_equations_set_state(equations, change, error);
    for (int k = 0; k < equations->count; k++)
        change[k] = equations->gains[equations->unknowns[k].direction];
    return ok;
}

static void limit_stride(const BodyEquations *equations, double *change)
{
    double longest = STRIDE;
    for (int k = 0; k < equations->count; k++)
        if (equations->unknowns[k].steady.placed)
            longest =
                fmax(longest, fabs(change[k]) * equations->unknowns[k].scale / equations->unknowns[k].radius);
    for (int k = 0; k < equations->count; k++)
        if (equations->unknowns[k].steady.placed)
            change[k] *= STRIDE / longest;
}

bool balance_solve(const Bodies *bodies, Frame *frame, Error *error)
{
    const long components = (long)bodies->count * DIRECTIONS;
    double *loads = frame_reals(frame, FRAME_BODY_LOAD, EXTENT(bodies->count, DIRECTIONS), error);
    if (!loads)
        return false;
    BodyEquations equations;
    double *change = NEW(double, components);
    bool ok = body_equations_start(&equations, bodies, frame, loads, error) &&
              find_change(&equations, change, error);
    limit_stride(&equations, change);
    ok = ok && body_equations_set_state(&equations, change, error);
    if (ok) {
        vector_copy(components, equations.loads, loads);
        vector_copy(components, equations.velocities, bodies->velocities);
        vector_copy((long)bodies->count * POSE_SIZE, equations.poses, bodies->poses);
    }
    body_equations_clear(&equations);
    free(change);
    return ok;
}

/* A quaternion is normalised after each step, so its rate along itself is no part of the equation. */
static void find_pose_residual(const Bodies *bodies, long body, double residual[POSE_SIZE])
{
    const int dim = bodies->domain->mesh.dim;
    const double *pose = bodies->poses + body * POSE_SIZE;
    double past[MOST_LEVELS][POSE_SIZE] = {{0}}, rate[POSE_SIZE];
    for (long k = 0; k < bodies->clock.levels; k++)
        vector_copy(POSE_SIZE, bodies->past_poses + (k * bodies->count + body) * POSE_SIZE, past[k]);
    clock_rate(&bodies->clock, POSE_SIZE, pose, past[0], rate);
    pose_rate(dim, pose, bodies->velocities + body * DIRECTIONS, residual);
    vector_add(POSE_SIZE, -1, rate, residual);
    if (dim == 3)
        vector_add(4, -vector_dot(4, pose + POSE_TURN, residual + POSE_TURN), pose + POSE_TURN,
                   residual + POSE_TURN);
}

/* The contact forces are Lagrange multipliers, which no frame holds, so they are solved for first. */
bool balance_residual(const Bodies *bodies, const Frame *frame, double *loads, double *rates, Error *error)
{
    const long components = (long)bodies->count * DIRECTIONS;
    const double *fluid_loads = domain_reals(bodies->domain, frame, FRAME_BODY_LOAD, error);
    if (!fluid_loads)
        return false;
    BodyEquations equations;
    double *change = NEW(double, components);
    bool ok = body_equations_start(&equations, bodies, frame, fluid_loads, error) &&
              (!equations.contacts.count || find_change(&equations, change, error));
    vector_zero(components, change);
    ok = ok && body_equations_set_state(&equations, change, error);
    vector_zero(components, loads);
    for (int k = 0; ok && k < equations.count; k++)
        loads[equations.unknowns[k].direction] = equations.excess[equations.unknowns[k].direction];
    for (long body = 0; body < bodies->count; body++)
        find_pose_residual(bodies, body, rates + body * POSE_SIZE);
    body_equations_clear(&equations);
    free(change);
    return ok;
}
