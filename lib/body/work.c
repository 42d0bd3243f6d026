/* Evaluates each body's loads at both ends of the step. */
#include "body/work.h"

#include "base/memory.h"
#include "base/vector.h"
#include "body/contact.h"
#include "body/coulomb_step.h"
#include "body/link_loads.h"
#include "domain/arrays.h"
#include "domain/tank_motion.h"

/* One end of a step. The arrays are for all the bodies. */
typedef struct {
    double time;
    const double *poses, *velocities, *loads;
    double *link_loads; /* of the lines and joints */
} StepEnd;

/* Adds the end's share of the trapezoidal rule: to `known` [6] that of U F in each direction, and to `work`
 * that of the case's forces. A body that does not feel the fluid's load still works against it. */
static bool add_end(const Bodies *bodies, long body, const StepEnd *end, double interval, double *known,
                    double *work, Error *error)
{
    const Case *setup = bodies->domain->setup;
    const double *pose = end->poses + body * POSE_SIZE, *velocity = end->velocities + body * DIRECTIONS,
                 *fluid = end->loads + body * DIRECTIONS;
    double load[DIRECTIONS] = {0}, momentum[DIRECTIONS], gravity[3];
    if (!dynamics_add_applied_loads(bodies, (int)body, end->time, pose, velocity, load, error) ||
        !tank_gravity(bodies->domain, end->time, gravity, error))
        return false;
    dynamics_momentum(bodies->domain->mesh.dim, &bodies->inertias[body], pose, velocity, momentum);
    if (setup->bodies[body].force || setup->bodies[body].torque || setup->frame.angle)
        *work += interval * (vector_dot(DIRECTIONS, load, velocity) - vector_dot(3, gravity, momentum));
    if (setup->bodies[body].fluid_load)
        vector_add(DIRECTIONS, 1, fluid, load);
    else
        *work -= interval * vector_dot(DIRECTIONS, fluid, velocity);
    vector_add(DIRECTIONS, 1, end->link_loads + body * DIRECTIONS, load);
    for (int k = 0; k < DIRECTIONS; k++)
        known[k] += interval * load[k] * velocity[k];
    return true;
}

/* Sets `rest` [6] to the work that the body's equation leaves over in each direction. */
static bool find_remainder(const Bodies *bodies, long body, const StepEnd ends[2], double *rest, double *work,
                           Error *error)
{
    const double step = ends[1].time - ends[0].time;
    double known[DIRECTIONS] = {0}, change[DIRECTIONS] = {0};
    /* A formula need not have a value at t = 0, and the new end then stands for both. */
    Error unused;
    const bool both = add_end(bodies, body, &ends[0], step / 2, known, work, &unused);
    if (!add_end(bodies, body, &ends[1], both ? step / 2 : step, known, work, error))
        return false;
    Bodies difference = *bodies;
    difference.clock.levels = 1;
    difference.clock.weights = (const double[]){1, -1};
    const double *now = ends[1].velocities + body * DIRECTIONS,
                 *before = ends[0].velocities + body * DIRECTIONS;
    dynamics_subtract_inertia(&difference, (int)body, ends[1].poses + body * POSE_SIZE, now, change);
    for (int k = 0; k < DIRECTIONS; k++)
        rest[k] = -change[k] * (now[k] + before[k]) / 2 - known[k];
    return true;
}

/* Sets `touching` [body_count] for each body that has a contact. */
static bool find_touching(const Bodies *bodies, const Frame *frame, bool *touching, Error *error)
{
    if (coulomb_is_used(frame)) {
        const double *now = domain_reals(bodies->domain, frame, FRAME_BODY_CONTACT_LOAD, error),
                     *past =
                         domain_past(bodies->domain, &bodies->clock, frame, FRAME_BODY_CONTACT_LOAD, error);
        for (long k = 0; now && past && k < (long)bodies->count * DIRECTIONS; k++)
            touching[k / DIRECTIONS] |= now[k] != 0 || past[k] != 0;
        return now && past;
    }
    Contacts contacts = {0};
    const bool ok = !domain_has_free_body(bodies->domain) || contacts_find(&contacts, bodies, frame, error);
    for (int c = 0; ok && c < contacts.count; c++)
        for (int k = 0; k < 2 && contacts.list[c].bodies[k] != NO_BODY; k++)
            touching[contacts.list[c].bodies[k]] = true;
    contacts_clear(&contacts);
    return ok;
}

/* Sets both ends' link_loads, and adds what the dampers of the lines and joints take to `lost`. */
static bool add_links(const Bodies *bodies, const Frame *frame, const StepEnd ends[2], double *lost,
                      Error *error)
{
    const int joints = bodies->domain->setup->joint_count;
    LinkLevel levels[2];
    for (int k = 0; k < 2; k++)
        levels[k] = (LinkLevel){bodies->links, ends[k].poses, ends[k].velocities, ends[k].link_loads};
    if (joints && !(levels[0].links.records = (JointRecord *)clock_past(
                        &bodies->clock, frame, FRAME_JOINT_STATE, EXTENT(joints, JOINT_RECORD_SIZE), error)))
        return false;
    *lost += link_loads_over_step(levels, ends[1].time - ends[0].time);
    return true;
}

/* What the squeeze films take in the step, beyond the dissipation in the mesh. */
static double film_loss(const Bodies *bodies, const Frame *frame)
{
    const long size = (long)bodies->count * DIRECTIONS;
    const double *now = domain_reals(bodies->domain, frame, FRAME_BODY_LUBRICATION, NULL),
                 *past = domain_past(bodies->domain, &bodies->clock, frame, FRAME_BODY_LUBRICATION, NULL);
    return now && past ? (bodies->clock.past[0] - bodies->clock.time) / 2 *
                             (vector_dot(size, now, bodies->velocities) +
                              vector_dot(size, past, bodies->past_velocities))
                       : 0;
}

bool body_work(const Domain *domain, const Frame *frame, BodyWork *work, Error *error)
{
    *work = (BodyWork){0};
    if (!domain->setup->body_count)
        return true;
    Bodies bodies;
    const double *loads, *past_loads;
    if (!bodies_view(&bodies, domain, frame, error) ||
        !(loads = domain_reals(domain, frame, FRAME_BODY_LOAD, error)) ||
        !(past_loads = domain_past(domain, &bodies.clock, frame, FRAME_BODY_LOAD, error)))
        return false;
    const long components = (long)bodies.count * DIRECTIONS;
    double *link_loads = NEW(double, 2 * components);
    const StepEnd ends[] = {
        {bodies.clock.past[0], bodies.past_poses, bodies.past_velocities, past_loads, link_loads},
        {bodies.clock.time, bodies.poses, bodies.velocities, loads, link_loads + components}};
    bool *touching = NEW(bool, bodies.count), ok = find_touching(&bodies, frame, touching, error) &&
                                                   add_links(&bodies, frame, ends, &work->lost, error);
    double by_contact = 0;
    for (int body = 0; ok && body < bodies.count; body++) {
        double rest[DIRECTIONS];
        ok = find_remainder(&bodies, body, ends, rest, &work->work, error);
        for (int k = 0; ok && k < DIRECTIONS; k++)
            if (!domain_direction_free(domain, body, k))
                work->work += rest[k];
            else if (touching[body])
                by_contact += rest[k];
    }
    free(touching);
    free(link_loads);
    work->lost += fmax(0, -by_contact) + film_loss(&bodies, frame);
    work->work += fmax(0, by_contact);
    return ok;
}
