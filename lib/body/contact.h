/* Frictionless, inelastic contact of a body with a wall or with another body. The solids never touch: they
 * come to rest at a distance d, the body's `gap`, so that the mesh between them survives.
 *
 * Where the gap at the end of a step is d + e, with 0 <= e < d, the speed of approach may be at most
 *
 *     V = w_0 e / (4 (1 - e / d)),
 *
 * where w_0 is the BDF formula's first weight. V is zero at the resting gap, and unbounded at twice that.
 * With J U the speed of separation at each contact, the contact forces f solve the linear complementarity
 * problem
 *
 *     U = U_free + M J' f,    f >= 0,    J U + V >= 0,    f (J U + V) = 0,
 *
 * where M is the bodies' mobility. A force only ever opposes an approach, so it adds no energy, and there is
 * no penalty stiffness to choose. */
#ifndef FLOTSAM_BODY_CONTACT_H
#define FLOTSAM_BODY_CONTACT_H

#include "domain/domain.h"

typedef struct {
    int bodies[2];                   /* the second may be NO_BODY */
    double unit_load[2][DIRECTIONS]; /* the row of J: the load on each body from a unit separating force */
    double limit;                    /* V */
    double force;                    /* f */
    double midpoint[3];              /* the middle of the gap */
} Contact;

typedef struct {
    int count;
    Contact *list; /* the caller frees it */
} Contacts;

/* Finds the contacts, with zero forces. The domain's mesh must fit `poses` [body_count][POSE_SIZE], and
 * `velocities` [body_count][6] must be those from which the poses were integrated. */
Contacts contacts_find(const Domain *domain, const double *poses, const double *velocities, double w0);

/* Adds J' f to loads [body_count][6]. */
void contacts_add_loads(const Contacts *contacts, double *loads);

/* Solves the complementarity problem, starting from the present forces and the `velocities` [size] that go
 * with them, and updates both. `size` is 6 body_count. mobility [size][size] is the derivative of each
 * velocity with respect to each load, and is zero for a prescribed direction. */
void contacts_resolve(const Contacts *contacts, int size, const double *mobility, double *velocities);

#endif
