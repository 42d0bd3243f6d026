/* The fluid's kinetic, gravitational and capillary energy:
 *
 *     E = integral over the fluid of (rho v.v / 2 - rho g.(x - datum))
 *         + integral over the free surface of sigma - integral over the wetted solids of sigma cos(theta),
 *
 * where sigma is the surface tension and theta the contact angle. The energy of the gas in any pockets
 * (domain/pockets.h) is added. */
#ifndef FLOTSAM_FLUID_ENERGY_H
#define FLOTSAM_FLUID_ENERGY_H

#include "domain/domain.h"

/* Also sets `datum`, the fixed point at which the potential energy is zero. */
bool fluid_energy(const Domain *domain, const Frame *frame, double datum[3], double *energy, Error *error);

#endif
