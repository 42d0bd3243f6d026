/* Applies body/newton_solver.h to the equations, and limits how far one pass of a steady solve moves a
 * body. */
#include "body/balance.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/contact_iteration.h"
#include "body/coulomb_step.h"
#include "body/joint_closure.h"
#include "body/newton_solver.h"
#include "body/restitution.h"
#include "body/trajectory.h"
#include "domain/arrays.h"
#include "domain/hull.h"

/* The farthest that one pass of a steady solve moves a hull, as a fraction of its radius. */
static const double LARGEST_DISPLACEMENT = 0.25;

/* A light body's trajectory is very sensitive to its load, so Newton's method on it starts from the solution
 * of the BDF equations. Under the plain iteration without contact the load is fixed, and one integration of
 * the trajectory is the answer. */
static bool solve_for_change(BodyEquations *equations, double *change, Error *error)
{
    const bool use_trajectory =
        trajectory_is_used(equations->bodies->domain->setup) && equations->bodies->clock.levels;
    if (use_trajectory && !trajectory_check_springs(equations->bodies, &equations->responses, error))
        return false;
    if (equations->count && (!use_trajectory || equations->responses.count) &&
        !contact_iteration_solve(equations, change, error))
        return false;
    equations->use_trajectory = use_trajectory;
    if (!use_trajectory || !equations->count)
        return true;
    if (equations->responses.count || equations->stiffness || equations->contacts.count)
        return body_newton_solve(equations, change, error);
    const bool ok = body_equations_set_state(equations, change, error);
    for (int k = 0; k < equations->count; k++)
        change[k] = equations->velocity_mismatch[equations->unknowns[k].direction];
    return ok;
}

/* If the rebounds would add energy, finds by bisection the largest fraction of them that does not. */
static bool limit_rebounds(BodyEquations *equations, const Frame *frame, double *change, Error *error)
{
    enum { BISECTIONS = 7 };
    const CoulombContacts *contacts = &equations->coulomb;
    double fraction = 1;
    for (int k = 1; contacts->count && k <= BISECTIONS + 1; k++) {
        if (!body_equations_set_state(equations, change, error))
            return false;
        const bool gains =
            restitution_gains_energy(contacts, equations->bodies, frame, equations->velocities);
        if (!gains && (k == 1 || k > BISECTIONS))
            break;
        const double next = fraction + ldexp(gains ? -1 : 1, k > BISECTIONS ? -BISECTIONS : -k);
        for (int c = 0; c < contacts->count; c++)
            contacts->list[c].rebound *= next / fraction;
        fraction = next;
        if (!solve_for_change(equations, change, error))
            return false;
    }
    return true;
}

/* Scales all the changes of position by one factor, so that none exceeds LARGEST_DISPLACEMENT. */
static void limit_displacement(const BodyEquations *equations, double *change)
{
    double longest = LARGEST_DISPLACEMENT;
    for (int k = 0; k < equations->count; k++)
        if (equations->unknowns[k].steady.seeks_position)
            longest =
                fmax(longest, fabs(change[k]) * equations->unknowns[k].scale / equations->unknowns[k].radius);
    for (int k = 0; k < equations->count; k++)
        if (equations->unknowns[k].steady.seeks_position)
            change[k] *= LARGEST_DISPLACEMENT / longest;
}

bool balance_was_limited(const Domain *domain, const double *from, const double *to)
{
    double longest = 0, axis[3];
    for (int body = 0; body < domain->setup->body_count; body++, from += POSE_SIZE, to += POSE_SIZE)
        longest = fmax(longest, fmax(vector_distance(3, from, to) / hull_radius(domain, body, from),
                                     fabs(pose_turn_between(domain->mesh.dim, from, to, axis))));
    return longest > 0.9 * LARGEST_DISPLACEMENT;
}

bool balance_solve(const Bodies *bodies, Frame *frame, Error *error)
{
    const long components = (long)bodies->count * DIRECTIONS;
    double *loads = domain_reals(bodies->domain, frame, FRAME_BODY_LOAD, error);
    if (!loads)
        return false;
    BodyEquations equations;
    double *change = NEW(double, components);
    bool ok = body_equations_start(&equations, bodies, frame, loads, error) &&
              solve_for_change(&equations, change, error) &&
              limit_rebounds(&equations, frame, change, error) &&
              joint_closure_finish(&equations, change, error);
    limit_displacement(&equations, change);
    ok = ok && body_equations_set_state(&equations, change, error) &&
         collisions_check(&equations.contacts.collisions, bodies, equations.poses, error);
    if (ok) {
        if (equations.contacts.count)
            frame_put_real(frame, FRAME_BODY_CONTACT, bodies->clock.time);
        if (contacts_detect_impact(&equations.contacts, bodies, equations.velocities))
            frame_put_real(frame, FRAME_BODY_IMPACT, bodies->clock.time);
        if (coulomb_is_used(frame))
            coulomb_record(&equations.coulomb, bodies, equations.velocities, frame);
        if (equations.links)
            link_loads_record(equations.links);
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

/* The contact forces and the joints' reactions are Lagrange multipliers, so they are solved for first. */
bool balance_residual(const Bodies *bodies, const Frame *frame, double *loads, double *rates, Error *error)
{
    const long components = (long)bodies->count * DIRECTIONS;
    const double *fluid_loads = domain_reals(bodies->domain, frame, FRAME_BODY_LOAD, error);
    if (!fluid_loads)
        return false;
    BodyEquations equations;
    double *change = NEW(double, components);
    bool ok = body_equations_start(&equations, bodies, frame, fluid_loads, error) &&
              (!(equations.contacts.count || equations.coulomb.count) ||
               solve_for_change(&equations, change, error));
    vector_zero(components, change);
    ok = ok && body_equations_set_state(&equations, change, error) &&
         joint_closure_react(&equations, change, error);
    vector_zero(components, loads);
    for (int k = 0; ok && k < equations.count; k++)
        loads[equations.unknowns[k].direction] = equations.imbalance[equations.unknowns[k].direction];
    for (long body = 0; body < bodies->count; body++)
        find_pose_residual(bodies, body, rates + body * POSE_SIZE);
    body_equations_clear(&equations);
    free(change);
    return ok;
}
