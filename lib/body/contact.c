/* Makes a contact of each narrow place that body/gaps.h or body/barriers.h finds, and solves for the forces
 * by projected Gauss-Seidel iteration. */
#include "body/contact.h"

#include "base/list.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "domain/arrays.h"
#include "domain/hull.h"
#include "fem/rigid.h"

#include <float.h>

enum { MOST_SWEEPS = 10000, MOST_DAMPER_ITERATIONS = 50 };

/* The time constant of the final approach, in units of 1 / w_0. Below 3, BDF2 would overshoot. */
static const double BRAKING_TIME = 4;

/* The damper's strength. Below 1/2 the deceleration would grow without bound as the gap closes. The margin is
 * for a body that lands on several contacts at once, or whose added mass grows. */
static const double DAMPING = 2;
/* A contact whose leverage is below this has its resting gap reduced in proportion. */
static const double FULL_LEVERAGE = 0.5;

/* The largest jump in a contact's speed that is put down to the mesh, as a fraction of the hulls' speed. */
static const double LARGEST_JUMP = 0.05;

/* An approach by less than this fraction of the resting gap in a step is never an impact. */
static const double GENTLE_TRAVEL = 0.1;

void contacts_start(const Domain *domain, Frame *frame)
{
    double *gaps = domain_put_reals(domain, frame, FRAME_BODY_GAP, NULL);
    for (int body = 0; body < domain->setup->body_count; body++)
        gaps[body] = gaps_resting_on_this_mesh(domain, body);
}

/* The limit V = w_0 e / (BRAKING_TIME (1 - e / d)) depends on the excess e over the resting gap d at the end
 * of the step, which depends on the speed: e = excess_at_rest - V / w_0. Returns the positive root of the
 * resulting quadratic in V. */
static double speed_limit(double excess_at_rest, double resting, double w0)
{
    if (excess_at_rest <= 0)
        return 0;
    const double a = BRAKING_TIME / resting, b = 1 + BRAKING_TIME * (1 - excess_at_rest / resting);
    const double root = sqrt(b * b + 4 * a * excess_at_rest);
    return w0 * (b > 0 ? 2 * excess_at_rest / (b + root) : (root - b) / (2 * a));
}

/* The contact's row of J U. */
static double separation_speed(const Contact *contact, const double *velocities)
{
    double speed = 0;
    for (int k = 0; k < 2 && contact->bodies[k] != NO_BODY; k++)
        speed +=
            vector_dot(DIRECTIONS, contact->unit_load[k], velocities + (long)contact->bodies[k] * DIRECTIONS);
    return speed;
}

static Contact contact_at(const Domain *domain, const Gap *gap, const double *poses)
{
    Contact contact = {.bodies = {gap->bodies[0], gap->bodies[1]}};
    vector_copy(3, gap->point, contact.midpoint);
    vector_add(3, -gap->width / 2, gap->normal, contact.midpoint);
    for (int k = 0; k < 2 && gap->bodies[k] != NO_BODY; k++) {
        rigid_add_force(domain->mesh.dim, poses + (long)gap->bodies[k] * POSE_SIZE, gap->normal, gap->point,
                        contact.unit_load[k]);
        vector_scale(DIRECTIONS, k ? -1 : 1, contact.unit_load[k]);
    }
    return contact;
}

/* The most that the gap changes for a unit of the bodies' free motion, with a rotation measured at the hull's
 * radius. It is at least 1 for a body that is free to translate, and 0 for one that is guided along a wall.
 */
static double leverage(const Domain *domain, const Contact *contact, const double *radii)
{
    double square = 0;
    for (int k = 0; k < 2 && contact->bodies[k] != NO_BODY; k++) {
        const int body = contact->bodies[k];

        for (int direction = 0; direction < DIRECTIONS; direction++)
            if (domain_direction_free(domain, body, direction))
                square += pow(contact->unit_load[k][direction] / (direction < 3 ? 1 : radii[body]), 2);
    }
    return sqrt(square);
}

/* As a hull rolls or slides, the closest point may jump between faces, or move when the mesh is rebuilt. The
 * bodies' last velocities then give a small speed of approach, and to stop that at once would take an
 * impulse. With S for the hulls' relative speed and r for the smaller radius, it is instead removed at the
 * rate S^2 / sqrt(r d). That exceeds the centripetal acceleration of smooth rolling, which so carries nothing
 * over. Nor is anything carried into the inner half of the gap. */
static double carried_speed(const Bodies *bodies, const Contact *contact, const double *radii, double width)
{
    double relative[3] = {0}, speed = 0, radius = INFINITY;
    for (int k = 0; k < 2 && contact->bodies[k] != NO_BODY; k++) {
        const double *velocity = bodies->past_velocities + (long)contact->bodies[k] * DIRECTIONS;
        vector_add(3, k ? -1 : 1, velocity, relative);
        speed += vector_norm(3, velocity + 3) * radii[contact->bodies[k]];
        radius = fmin(radius, radii[contact->bodies[k]]);
    }
    speed += vector_norm(3, relative);
    const double removed =
        speed * speed / sqrt(radius * contact->resting) * (bodies->clock.time - bodies->clock.past[0]);
    const double largest = LARGEST_JUMP * speed * fmin(1, 2 * width / contact->resting - 1);
    return fmax(0, fmin(-separation_speed(contact, bodies->past_velocities) - removed, largest));
}

/* Whether a contact has already been found at this place. A gap between two bodies is found from both, and a
 * corner may also be a local minimum of the distance. */
static bool is_listed(const Contacts *contacts, const Contact *contact, double resting)
{
    bool listed = false;
    for (int c = 0; c < contacts->count; c++)
        listed |= vector_distance(3, contacts->list[c].midpoint, contact->midpoint) < resting / 2;
    return listed;
}

/* Returns the new contact, or NULL if it is listed already or the bodies' free directions cannot close it. */
static Contact *add_contact(Contacts *contacts, const Bodies *bodies, const double *radii, const Gap *gap,
                            Contact contact, double resting)
{
    contact.resting = resting * fmin(1, leverage(bodies->domain, &contact, radii) / FULL_LEVERAGE);
    if (contact.resting <= DBL_EPSILON * resting || is_listed(contacts, &contact, resting))
        return NULL;
    contact.excess_at_rest =
        gap->width - separation_speed(&contact, bodies->velocities) / contacts->w0 - contact.resting;
    contact.limit = speed_limit(contact.excess_at_rest, contact.resting, contacts->w0);
    APPEND(contacts->list, contacts->count, contact);
    return &contacts->list[contacts->count - 1];
}

static void add_wetted_contacts(Contacts *contacts, const Bodies *bodies, const Frame *frame,
                                const double *radii, int body)
{
    const Domain *domain = bodies->domain;
    const double own_gap = gaps_resting(domain, frame, body);
    int count;
    Gap *gaps = gaps_find(domain, body, 3 * own_gap, &count);
    for (const Gap *gap = gaps; gap < gaps + count; gap++) {
        Contact *contact = add_contact(contacts, bodies, radii, gap, contact_at(domain, gap, bodies->poses),
                                       fmax(own_gap, gaps_resting(domain, frame, gap->bodies[1])));
        if (contact)
            contact->carried = carried_speed(bodies, contact, radii, gap->width);
    }
    free(gaps);
}

/* How far the fastest point of any hull goes in a step, at its last velocity or its present one. */
static double longest_travel(const Bodies *bodies, const double *radii)
{
    double speed = 0;
    for (long k = 0; k < 2L * bodies->count; k++) {
        const double *velocity = (k % 2 ? bodies->velocities : bodies->past_velocities) + k / 2 * DIRECTIONS;
        speed = fmax(speed, vector_norm(3, velocity) + vector_norm(3, velocity + 3) * radii[k / 2]);
    }
    return speed * (bodies->clock.time - bodies->clock.past[0]);
}

/* A body that pivots on a corner would sink into its gap if only its speed were limited. So the limit also
 * keeps the clearance that the pair had at the start of the step. */
static void add_outline_contacts(Contacts *contacts, const Bodies *bodies, const double *radii,
                                 const SolidPair *pair)
{
    const Domain *domain = bodies->domain;
    const double range = 3 * (pair->resting + longest_travel(bodies, radii));
    int count;
    Gap *gaps = barriers_gaps(contacts->collisions.barriers, pair->bodies, bodies->poses, range, &count);
    for (const Gap *gap = gaps; gap < gaps + count; gap++) {
        Contact candidate = contact_at(domain, gap, bodies->poses);
        /* A circle's normals miss its centre only by the error of its outline's segments. */
        for (int k = 0; k < 2 && pair->bodies[k] != NO_BODY; k++)
            if (shape_is_round(&domain->setup->bodies[pair->bodies[k]].shape))
                candidate.unit_load[k][DIRECTION_ANGLE] = 0;
        Contact *contact = add_contact(contacts, bodies, radii, gap, candidate, pair->resting);
        if (!contact)
            continue;
        const double spare = contact->excess_at_rest + fmax(0, contact->resting - pair->start);
        contact->limit += contacts->w0 * fmin(0, spare);
        contact->carried = -INFINITY;
    }
    free(gaps);
}

bool contacts_find(Contacts *contacts, const Bodies *bodies, const Frame *frame, Error *error)
{
    *contacts = (Contacts){.w0 = bodies->clock.weights[0]};
    if (!collisions_start(&contacts->collisions, bodies, frame, error))
        return false;
    const Barriers *barriers = contacts->collisions.barriers;
    double *radii = NEW(double, bodies->count);
    for (int body = 0; body < bodies->count; body++)
        radii[body] = barriers ? barriers_radius(barriers, body)
                               : hull_radius(bodies->domain, body, bodies->poses + (long)body * POSE_SIZE);
    for (int k = 0; k < contacts->collisions.count; k++)
        add_outline_contacts(contacts, bodies, radii, &contacts->collisions.pairs[k]);
    for (int body = 0; !barriers && body < bodies->count; body++)
        add_wetted_contacts(contacts, bodies, frame, radii, body);
    free(radii);
    return true;
}

void contacts_clear(Contacts *contacts)
{
    collisions_clear(&contacts->collisions);
    free(contacts->list);
    *contacts = (Contacts){0};
}

bool contacts_foresee_impact(const Contacts *contacts, const double *velocities, double step)
{
    bool impact = false;
    for (int c = 0; contacts->collisions.barriers && c < contacts->count; c++) {
        const Contact *contact = &contacts->list[c];
        const double speed = -separation_speed(contact, velocities);
        const double excess = contact->excess_at_rest - speed / contacts->w0;
        impact |= speed * step > fmax(excess, GENTLE_TRAVEL * contact->resting);
    }
    return impact;
}

void contacts_add_loads(const Contacts *contacts, double *loads)
{
    for (int c = 0; c < contacts->count; c++) {
        const Contact *contact = &contacts->list[c];
        for (int k = 0; k < 2 && contact->bodies[k] != NO_BODY; k++)
            vector_add(DIRECTIONS, contact->force, contact->unit_load[k],
                       loads + (long)contact->bodies[k] * DIRECTIONS);
    }
}

/* The contact's column of M J': the velocities that a unit force there would add. */
static void unit_force_velocities(const Contact *contact, long size, const double *mobility, double *effect)
{
    for (long i = 0; i < size; i++)
        effect[i] = separation_speed(contact, mobility + i * size);
}

/* The mobility 1 / (w_0 m) that sets the damper's mass m. It is the contact's own compliance or, if less,
 * that of either body's translation, since a heavy body may land on a light one that cannot give way. */
static double damper_mobility(const Contact *contact, long size, const double *mobility, double compliance)
{
    double least = compliance;
    for (int k = 0; k < 2 && contact->bodies[k] != NO_BODY; k++) {
        double own = 0;
        for (long i = (long)contact->bodies[k] * DIRECTIONS, end = i + 3; i < end; i++)
            own = fmax(own, mobility[i * size + i]);
        least = own > 0 ? fmin(least, own) : least;
    }
    return least;
}

/* The speed of approach V that the contact allows, if it would be `unopposed` without the contact's force.
 * That is the root of
 *
 *     V + strength V^2 max(0, 1 / e - 1 / d) / w_0 = unopposed,    e = excess_at_rest - V / w_0,
 *
 * or the limit if that is lower, but is not brought below the carried speed. The left side is convex, so
 * Newton's method descends to the root. */
static double allowed_speed(const Contact *contact, double w0, double strength, double unopposed)
{
    double speed = fmin(unopposed, contact->limit);
    for (int k = 0; k < MOST_DAMPER_ITERATIONS && speed > 0; k++) {
        const double excess = contact->excess_at_rest - speed / w0, travel = speed / w0;
        const double closeness = 1 / excess - 1 / contact->resting;
        const double surplus = speed + strength * speed * travel * closeness - unopposed;
        if (!(closeness > 0 && surplus > 1e-14 * unopposed))
            break;
        speed -= surplus / (1 + strength * travel * (2 * closeness + travel / (excess * excess)));
    }
    return fmax(speed, fmin(unopposed, contact->carried));
}

/* Each sweep sets the force at one contact after another, so as to give the allowed speed there. A contact
 * that no free direction can open is skipped. */
void contacts_resolve(const Contacts *contacts, int size, const double *mobility, double *velocities)
{
    double *effects = NEW(double, (long)contacts->count *size);
    for (long c = 0; c < contacts->count; c++)
        unit_force_velocities(&contacts->list[c], size, mobility, effects + c * size);
    double change = INFINITY, largest = 0;
    for (int sweep = 0; sweep < MOST_SWEEPS && change > 1e-12 * largest; sweep++) {
        change = 0;
        for (long c = 0; c < contacts->count; c++) {
            Contact *contact = &contacts->list[c];
            const double compliance = separation_speed(contact, effects + c * size);
            if (!(compliance > 0))
                continue;
            const double unopposed = contact->force * compliance - separation_speed(contact, velocities);
            const double strength =
                DAMPING * compliance / damper_mobility(contact, size, mobility, compliance);
            const double increment =
                (unopposed - allowed_speed(contact, contacts->w0, strength, unopposed)) / compliance -
                contact->force;
            contact->force += increment;
            vector_add(size, increment, effects + c * size, velocities);
            change = fmax(change, fabs(increment) * compliance);
            largest = fmax(largest, fmax(unopposed, contact->force * compliance));
        }
    }
    free(effects);
}
