/* The fluid's potential energy, which is gravitational and capillary:
 *
 *     E = integral over the fluid of -rho g.(x - datum)
 *         + integral over the free surface of sigma - integral over the wetted solids of sigma cos(theta),
 *
 * where sigma is the surface tension and theta the contact angle. The energy of the gas in any pockets
 * (domain/pockets.h) is added. */
#ifndef FLOTSAM_FLUID_ENERGY_H
#define FLOTSAM_FLUID_ENERGY_H

#include "domain/domain.h"

/* Adds E to `energy`. Also sets `datum`, the fixed point at which the gravitational energy is zero. */
bool fluid_add_potential_energy(const Domain *domain, const Frame *frame, double datum[3], double *energy,
                                Error *error);

#endif
