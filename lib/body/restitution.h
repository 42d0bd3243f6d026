/* Newton's law of restitution. An impact takes two steps: the first ends with the solids in contact, and in
 * the second they rebound. Let V be their speed of approach, h their gap and a their acceleration toward each
 * other, all before the first step. They meet at the speed W, and end the second step, of length dt, at the
 * speed U:
 *
 *     W^2 = V^2 + 2 a h,        U^2 + 2 a U dt = (restitution W)^2.
 *
 * So the rebound has the right energy wherever in a step the impact falls. The impulse of a squeeze film is
 * taken from the speed on the way in, and again on the way out. */
#ifndef FLOTSAM_BODY_RESTITUTION_H
#define FLOTSAM_BODY_RESTITUTION_H

#include "body/coulomb.h"

/* Sets `rebound` in each contact that closed in the last step. `past` has those at that step's end. */
void restitution_set_rebounds(const CoulombContacts *contacts, const CoulombContacts *past,
                              const Bodies *bodies, const Frame *frame, Proximity *proximity);

/* Whether there is a rebound, and the contacts' forces have done positive work over it and the step before.
 * With friction, or with several contacts at once, Newton's law alone does not rule that out. `velocities`
 * are those at the end of the step. */
bool restitution_gains_energy(const CoulombContacts *contacts, const Bodies *bodies, const Frame *frame,
                              const double *velocities);

#endif
