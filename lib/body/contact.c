/* Makes a contact of each narrow place that body/gaps.h finds, and solves for the forces by projected
 * Gauss-Seidel iteration. */
#include "body/contact.h"

#include "base/list.h"
#include "base/vector.h"
#include "body/gaps.h"
#include "fem/rigid.h"

enum { MOST_SWEEPS = 10000 };

/* A body's default `gap`, as a fraction of the mean size of its hull's faces. */
static const double DEFAULT_GAP_FRACTION = 0.25;
/* The time constant of the final approach, in units of 1 / w_0. Below 3, BDF2 would overshoot. */
static const double BRAKING_TIME = 4;

static double resting_gap(const Domain *domain, int body)
{
    if (body == NO_BODY)
        return 0;
    const double given = domain->setup->bodies[body].gap;
    return given > 0 ? given : DEFAULT_GAP_FRACTION * gaps_face_size(domain, body);
}

/* The limit V = w_0 e / (BRAKING_TIME (1 - e / d)) depends on the excess e over the resting gap d at the end
 * of the step, which depends on the speed: e = excess_at_rest - V / w_0. Returns the positive root of the
 * resulting quadratic in V. */
static double speed_limit(double excess_at_rest, double resting, double w0)
{
    if (excess_at_rest <= 0)
        return 0;
    const double a = BRAKING_TIME / resting, b = 1 + BRAKING_TIME * (1 - excess_at_rest / resting);
    return w0 * 2 * excess_at_rest / (b + sqrt(b * b + 4 * a * excess_at_rest));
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

/* Whether a contact has already been found at this place. A gap between two bodies is found from both, and a
 * corner may also be a local minimum of the distance. */
static bool is_listed(const Contacts *contacts, const Contact *contact, double resting)
{
    bool listed = false;
    for (int c = 0; c < contacts->count; c++)
        listed |= vector_distance(3, contacts->list[c].midpoint, contact->midpoint) < resting / 2;
    return listed;
}

Contacts contacts_find(const Domain *domain, const double *poses, const double *velocities, double w0)
{
    Contacts contacts = {0};
    for (int body = 0; body < domain->setup->body_count; body++) {
        const double own_gap = resting_gap(domain, body);
        int count;
        Gap *gaps = gaps_find(domain, body, 3 * own_gap, &count);
        for (int k = 0; k < count; k++) {
            const double resting = fmax(own_gap, resting_gap(domain, gaps[k].bodies[1]));
            Contact contact = contact_at(domain, &gaps[k], poses);
            if (is_listed(&contacts, &contact, resting))
                continue;
            contact.limit = speed_limit(gaps[k].width - separation_speed(&contact, velocities) / w0 - resting,
                                        resting, w0);
            APPEND(contacts.list, contacts.count, contact);
        }
        free(gaps);
    }
    return contacts;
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

/* Each sweep sets f = max(0, f - (J U + V) / (J M J')) at one contact after another. A contact that no free
 * direction can open is skipped. */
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
            const double increment =
                fmax(-contact->force, -(separation_speed(contact, velocities) + contact->limit) / compliance);
            contact->force += increment;
            vector_add(size, increment, effects + c * size, velocities);
            change = fmax(change, fabs(increment) * compliance);
            largest = fmax(largest, contact->force * compliance);
        }
    }
    free(effects);
}
