/* The rates at which the fluid loses energy to friction, and gains it from outside. In the notation of
 * fluid/assembly.h, with the energy E of the fluid and the power U.F of its load on the rigid bodies,
 *
 *     dE/dt = work - dissipation - U.F
 *
 * for the exact solution, while gravity and the surface tension do not change with time.
 *
 *     dissipation   the integral of 2 mu D(v):D(v), Navier slip, and the absorbing zones' drag
 *     work          the integral of f.v, and the terms of fluid/boundary_power.h
 *
 * The streamline and grad-div terms are left out, since they are errors of the scheme. */
#ifndef FLOTSAM_FLUID_POWER_H
#define FLOTSAM_FLUID_POWER_H

#include "domain/domain.h"
#include "fluid/power_terms.h"

/* The rates in a solved frame. Also gives the fluid's kinetic energy, which comes from the same sweep over
 * the cells, and is set even if a formula of the case then fails. */
bool fluid_power(const Domain *domain, const Frame *frame, double *kinetic, FluidPower *power, Error *error);

#endif
