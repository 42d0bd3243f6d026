/* The forces of all the contacts of body/contact.h, for a linear model of the bodies. */
#ifndef FLOTSAM_BODY_CONTACT_SOLVER_H
#define FLOTSAM_BODY_CONTACT_SOLVER_H

#include "body/contact.h"

/* Solves for the forces, starting from the present forces and the `velocities` [size] that go
 * with them, and updates both. `size` is 6 body_count. mobility [size][size] is the derivative of each
 * velocity with respect to each load, and is zero for a prescribed direction. */
void contacts_resolve(const Contacts *contacts, int size, const double *mobility, double *velocities);

#endif
