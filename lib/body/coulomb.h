/* Coulomb contact between the bodies' true shapes, and with the walls. At each place that body/proximity.h
 * finds, let u be the velocity of the first solid's surface relative to the second's at the end of the step,
 * and f the force on the first. With n and t for their normal and tangential parts,
 *
 *     u_n >= least,    f_n >= 0,    f_n (u_n - least) = 0,
 *     |f_t| <= friction f_n,    and    f_t = -friction f_n u_t / |u_t|    unless u_t = 0.
 *
 * `least` is the speed with which the step would end in contact, or that of a rebound (body/restitution.h).
 * The force of body/lubrication.h acts beside f_n, and counts as part of the fluid's load. */
#ifndef FLOTSAM_BODY_COULOMB_H
#define FLOTSAM_BODY_COULOMB_H

#include "body/dynamics.h"
#include "body/lubrication.h"
#include "body/proximity.h"

/* A vector at a contact has its normal component first, and then two tangential ones. */
typedef struct {
    Nearness near;
    double axes[3][3];
    double unit_loads[3][2][DIRECTIONS]; /* on each body, of a unit force along each axis */
    double wall_velocity[3];             /* at which the wall's surface slides */
    double size;                         /* the smaller body's girth */
    double friction, restitution;
    double resting;     /* the gap at which the solids are in contact */
    double gap_at_rest; /* the gap that the step would end with if u_n were zero */
    double closing;     /* the u_n with which it would end in contact */
    double rebound;     /* the least u_n that an impact leaves, or 0 */
    double past_gap;    /* at the start of the step; NAN if the place was not found then */
    SqueezeFilm film;
    double force[3], film_force;
} CoulombContact;

typedef struct {
    int count;
    CoulombContact *list; /* in ascending order of their pairs of bodies */
} CoulombContacts;

/* The contacts for one state of the bodies, with the range that those velocities need. Only their geometry
 * and their coefficients are set. The caller frees the list. */
CoulombContacts coulomb_contacts_at(const Bodies *bodies, const Frame *frame, Proximity *proximity,
                                    const double *poses, const double *velocities);
/* The contact between the same solids whose point is nearest to this one's, or NULL. */
CoulombContact *coulomb_match(const CoulombContacts *contacts, const int bodies[2], const double point[3]);

/* A component of u, for velocities [body_count][6]. */
double coulomb_speed(const CoulombContact *contact, int axis, const double *velocities);
/* The larger of |u| and the speed of one centre relative to the other. */
double coulomb_relative_speed(const CoulombContact *contact, const double *velocities);

static inline double coulomb_least_speed(const CoulombContact *contact)
{
    return contact->rebound > 0 && contact->rebound > contact->closing ? contact->rebound : contact->closing;
}

/* Adds the contacts' loads to `solid`, and the films' to `fluid`. Both are [body_count][6]. */
void coulomb_add_loads(const CoulombContacts *contacts, double *solid, double *fluid);

#endif
