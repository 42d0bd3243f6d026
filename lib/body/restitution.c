/* Finds each impact from the two earlier time levels, so that nothing else has to be remembered. */
#include "body/restitution.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/tank_motion.h"

/* A gap is closed if it is below this fraction of the distance that the solids cover in a step. */
static const double CLOSED = 1e-3;
/* A rebound is dropped if it would be over within this many steps. */
static const double SHORTEST_FLIGHT = 3;

/* A gain below this fraction of the rebounds' impulse times their speed is put down to the solver's errors.
 */
static const double ENERGY_TOLERANCE = 1e-4;

/* The bodies at an earlier time level. */
typedef struct {
    const CoulombContacts *contacts;
    double time;
    const double *poses, *velocities, *fluid_loads;
} ImpactLevel;

/* The acceleration of the bodies' centres toward each other, and the reciprocal of their reduced mass. */
static void find_closing(const Bodies *bodies, const ImpactLevel *level, const CoulombContact *contact,
                         double *acceleration, double *mobility)
{
    *acceleration = *mobility = 0;
    for (int k = 0; k < 2 && contact->near.gap.bodies[k] != NO_BODY; k++) {
        const long body = contact->near.gap.bodies[k];
        const double mass = bodies->inertias[body].mass, *normal = contact->unit_loads[0][k];
        double load[DIRECTIONS] = {0};
        if (level->fluid_loads && bodies->domain->setup->bodies[body].fluid_load)
            vector_copy(DIRECTIONS, level->fluid_loads + body * DIRECTIONS, load);
        dynamics_add_applied_loads(bodies, (int)body, level->time, level->poses + body * POSE_SIZE,
                                   level->velocities + body * DIRECTIONS, load, &(Error){0});
        for (int i = 0; i < 3; i++)
            if (normal[i] != 0 && domain_direction_free(bodies->domain, (int)body, i)) {
                *acceleration -= mass > 0 ? normal[i] * load[i] / mass : 0;
                *mobility += normal[i] * normal[i] / mass;
            }
    }
}

static double film_loss(const CoulombContact *contact, double gap, double mobility)
{
    const double impulse = film_impulse(&contact->film, gap);
    return impulse > 0 ? impulse * mobility : 0;
}

/* `level` is the one before the impact, which at the start of a run is the one at which the gap is closed. */
static double rebound_speed(const Bodies *bodies, const ImpactLevel *level, const CoulombContact *landed)
{
    const Gap *place = &landed->near.gap;
    const CoulombContact *before = coulomb_match(level->contacts, place->bodies, place->point);
    if (!before)
        return 0;
    const double step = bodies->clock.time - bodies->clock.past[0],
                 landing = bodies->clock.past[0] - level->time;
    const double gap = before->near.gap.width - before->resting,
                 speed = -coulomb_speed(before, 0, level->velocities);
    double a, mobility;
    find_closing(bodies, level, before, &a, &mobility);
    const double closed = CLOSED * fmax(step, landing) *
                          (coulomb_relative_speed(before, level->velocities) + fabs(a) * landing);
    if (place->width - landed->resting > closed || (landing > 0 && gap < closed / 2))
        return 0;
    const double arrival = fmin(sqrt(fmax(0, speed * speed + 2 * a * gap)), speed + 2 * fabs(a) * landing);
    double leaving = landed->restitution * (arrival - film_loss(before, gap, mobility));
    leaving -= film_loss(before, leaving * step, mobility);
    const double fall = fmax(a, 0) * step;
    return 2 * leaving > SHORTEST_FLIGHT * fall ? hypot(leaving, fall) - fall : 0;
}

void restitution_set_rebounds(const CoulombContacts *contacts, const CoulombContacts *past,
                              const Bodies *bodies, const Frame *frame, Proximity *proximity)
{
    bool elastic = false;
    for (int c = 0; c < past->count; c++)
        elastic |= past->list[c].restitution > 0;
    if (!elastic)
        return;
    const long k = bodies->clock.levels > 1, count = bodies->count;
    const double *loads = domain_past(bodies->domain, &bodies->clock, frame, FRAME_BODY_LOAD, NULL);
    ImpactLevel level = {.time = bodies->clock.past[k],
                         .poses = bodies->past_poses + k * count * POSE_SIZE,
                         .velocities = bodies->past_velocities + k * count * DIRECTIONS,
                         .fluid_loads = loads ? loads + k * count * DIRECTIONS : NULL};
    const CoulombContacts earlier =
        coulomb_contacts_at(bodies, frame, proximity, level.poses, level.velocities);
    level.contacts = &earlier;
    for (int c = 0; c < past->count; c++) {
        const CoulombContact *landed = &past->list[c];
        CoulombContact *contact = coulomb_match(contacts, landed->near.gap.bodies, landed->near.gap.point);
        const double speed = contact && landed->restitution > 0 ? rebound_speed(bodies, &level, landed) : 0;
        if (contact && speed > 0) {
            contact->rebound = speed;
            contact->film = (SqueezeFilm){0};
        }
    }
    free(earlier.list);
}

/* The contacts' mean power in a step of backward Euler's method. That method moves a body at its final
 * velocity, so the weight's work differs from the potential energy that is released, and the difference is
 * added. */
static double energy_rate(const Bodies *bodies, const double gravity[3], const double *loads,
                          const double *before, const double *after)
{
    double sum = 0;
    for (int body = 0; body < bodies->count;
         body++, loads += DIRECTIONS, before += DIRECTIONS, after += DIRECTIONS)
        sum += vector_dot(DIRECTIONS, loads, before) + vector_dot(DIRECTIONS, loads, after) +
               bodies->inertias[body].mass * (vector_dot(3, gravity, before) - vector_dot(3, gravity, after));
    return sum / 2;
}

bool restitution_gains_energy(const CoulombContacts *contacts, const Bodies *bodies, const Frame *frame,
                              const double *velocities)
{
    double scale = 0;
    for (int c = 0; c < contacts->count; c++)
        scale += contacts->list[c].rebound * contacts->list[c].force[0];
    if (!(scale > 0))
        return false;
    const Clock *clock = &bodies->clock;
    const long size = (long)bodies->count * DIRECTIONS;
    const double *past = bodies->past_velocities,
                 *landing = domain_past(bodies->domain, clock, frame, FRAME_BODY_CONTACT_LOAD, NULL);
    double *loads = NEW(double, 2 * size);
    coulomb_add_loads(contacts, loads, loads + size);
    double gravity[3] = {0};
    tank_gravity(bodies->domain, clock->time, gravity, &(Error){0});
    const double step = clock->time - clock->past[0];
    double gain = step * energy_rate(bodies, gravity, loads, past, velocities);
    if (landing && clock->levels > 1)
        gain += (clock->past[0] - clock->past[1]) * energy_rate(bodies, gravity, landing, past + size, past);
    free(loads);
    return gain > ENERGY_TOLERANCE * step * scale;
}
