/* Contact of a body with a wall or another body. It is frictionless and inelastic, and happens across a thin
 * film that the mesh still holds: the body's `gap`. Within twice that, the speed of approach has a limit,
 * which falls to zero at the gap. The force is the least that keeps the limit. It only ever opposes an
 * approach, so it adds no energy, and it has no stiffness to choose. */
#ifndef FLOTSAM_BODY_CONTACT_H
#define FLOTSAM_BODY_CONTACT_H

#include "domain/domain.h"

typedef struct {
    int bodies[2];              /* the second may be NO_BODY */
    double push[2][DIRECTIONS]; /* the load on each of a unit force that parts them */
    double limit;               /* on the speed of approach */
    double force;
    double middle[3]; /* of the gap */
} Contact;

typedef struct {
    int count;
    Contact *list; /* the caller frees it */
} Contacts;

/* For the pass whose poses the domain's mesh follows. `velocities` [body_count][6] go with those poses, and
 * `rate` is the difference formula's first weight. */
Contacts contacts_find(const Domain *domain, const double *poses, const double *velocities, double rate);

/* Adds their forces to loads [body_count][6]. */
void contacts_add_loads(const Contacts *contacts, double *loads);

/* Changes the forces, and with them `velocities` [size], until those are within the limits. The size is 6
 * body_count. mobility [size][size] is how each velocity answers to each load, and is zero for a held
 * direction. */
void contacts_resolve(const Contacts *contacts, int size, const double *mobility, double *velocities);

#endif
