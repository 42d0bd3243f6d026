#include "body/contact.h"

#include "base/list.h"
#include "base/vector.h"
#include "body/gaps.h"
#include "fem/rigid.h"

enum { MOST_SWEEPS = 10000 };

/* A body's `gap`, unless it is given, as a share of the length of its hull's faces. */
static const double FILM = 0.25;
/* The last of a gap closes over this many times the step's 1 / rate. Below 3, BDF2 would overshoot. */
static const double BRAKING = 4;

static double resting_gap(const Domain *domain, int body)
{
    if (body == NO_BODY)
        return 0;
    const double given = domain->setup->bodies[body].gap;
    return given > 0 ? given : FILM * gaps_face_size(domain, body);
}

/* With e the excess over the resting gap d at the step's end, the speed V may reach rate e / (BRAKING (1 -
 * e / d)). If `slack` is the excess that V = 0 would leave, e = slack - V / rate: a quadratic for V. */
static double speed_limit(double slack, double rest, double rate)
{
    if (slack <= 0)
        return 0;
    const double a = BRAKING / rest, b = 1 + BRAKING * (1 - slack / rest);
    return rate * 2 * slack / (b + sqrt(b * b + 4 * a * slack));
}

static double parting_speed(const Contact *contact, const double *velocities)
{
    double speed = 0;
    for (int k = 0; k < 2 && contact->bodies[k] != NO_BODY; k++)
        speed += vector_dot(DIRECTIONS, contact->push[k], velocities + (long)contact->bodies[k] * DIRECTIONS);
    return speed;
}

static Contact contact_at(const Domain *domain, const Gap *gap, const double *poses)
{
    Contact contact = {.bodies = {gap->bodies[0], gap->bodies[1]}};
    vector_copy(3, gap->point, contact.middle);
    vector_add(3, -gap->width / 2, gap->normal, contact.middle);
    for (int k = 0; k < 2 && gap->bodies[k] != NO_BODY; k++) {
        rigid_add_force(domain->mesh.dim, poses + (long)gap->bodies[k] * POSE_SIZE, gap->normal, gap->point,
                        contact.push[k]);
        vector_scale(DIRECTIONS, k ? -1 : 1, contact.push[k]);
    }
    return contact;
}

/* A gap between two bodies is found from both, and a corner may also be a minimum. */
static bool is_listed(const Contacts *contacts, const Contact *contact, double rest)
{
    bool listed = false;
    for (int c = 0; c < contacts->count; c++)
        listed |= vector_distance(3, contacts->list[c].middle, contact->middle) < rest / 2;
    return listed;
}

Contacts contacts_find(const Domain *domain, const double *poses, const double *velocities, double rate)
{
    Contacts contacts = {0};
    for (int body = 0; body < domain->setup->body_count; body++) {
        const double own = resting_gap(domain, body);
        int count;
        Gap *gaps = gaps_find(domain, body, 3 * own, &count);
        for (int k = 0; k < count; k++) {
            const double rest = fmax(own, resting_gap(domain, gaps[k].bodies[1]));
            Contact contact = contact_at(domain, &gaps[k], poses);
            if (is_listed(&contacts, &contact, rest))
                continue;
            contact.limit =
                speed_limit(gaps[k].width - parting_speed(&contact, velocities) / rate - rest, rest, rate);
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
            vector_add(DIRECTIONS, contact->force, contact->push[k],
                       loads + (long)contact->bodies[k] * DIRECTIONS);
    }
}

/* The velocities that a contact's unit force gives. */
static void find_effect(const Contact *contact, long size, const double *mobility, double *effect)
{
    for (long i = 0; i < size; i++)
        effect[i] = parting_speed(contact, mobility + i * size);
}

/* Projected Gauss-Seidel. A contact that no free direction can part is left alone. */
void contacts_resolve(const Contacts *contacts, int size, const double *mobility, double *velocities)
{
    double *effects = NEW(double, (long)contacts->count *size);
    for (long c = 0; c < contacts->count; c++)
        find_effect(&contacts->list[c], size, mobility, effects + c * size);
    double change = INFINITY, most = 0;
    for (int sweep = 0; sweep < MOST_SWEEPS && change > 1e-12 * most; sweep++) {
        change = 0;
        for (long c = 0; c < contacts->count; c++) {
            Contact *contact = &contacts->list[c];
            const double give = parting_speed(contact, effects + c * size);
            if (!(give > 0))
                continue;
            const double more =
                fmax(-contact->force, -(parting_speed(contact, velocities) + contact->limit) / give);
            contact->force += more;
            vector_add(size, more, effects + c * size, velocities);
            change = fmax(change, fabs(more) * give);
            most = fmax(most, contact->force * give);
        }
    }
    free(effects);
}
