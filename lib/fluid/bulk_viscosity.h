/* The bulk viscosity that keeps a wave's velocity smooth under a surface of heights.
 *
 * A cell's linear pressure cannot balance the part of a wave's pressure that goes as the product of two
 * coordinates. In water the remainder q drives a velocity that varies from node to node, and whose gradient
 * is as large as the wave's own on any mesh. The terms of fluid/advection.h would drain the wave through that
 * velocity, and without them convection would amplify it. This term carries q instead:
 *
 *     sum over P of beta (integral of P div v) (integral of P div t) / (integral of P^2).
 *
 * Each P is a product of two or three different reference coordinates. The term is a penalty, which vanishes
 * for the exact solution. It leaves the divergence q / beta and dissipates q^2 / beta, so it must be stiff.
 * In a cell of size l along P's coordinates, where the shortest wave has the speed c,
 *
 *     beta = 10 max(0, rho c l - 20 mu),    c^2 = g l + sigma / (rho l).
 *
 * Distorted cells have a little divergence of other shapes. Grad-div damps that under `convection = stable`.
 * Under `skew`, the integral of (beta / 50) div v div t does. */
#ifndef FLOTSAM_FLUID_BULK_VISCOSITY_H
#define FLOTSAM_FLUID_BULK_VISCOSITY_H

#include "fluid/cell_terms.h"

#include <math.h>

/* A resolved wave's loss hardly depends on a factor of 5 or more, but the linear system stiffens with it. */
static const double BULK_FACTOR = 10;
/* Far more would also resist the bending of each surface face, and spoil the heights on a coarse mesh. */
static const double BULK_FRACTION_UNDER_SKEW = 0.02;

/* beta, for a cell of size l. */
static inline double bulk_viscosity(const MomentumTerms *terms, double viscosity, double l)
{
    const double inertial = sqrt(l * (terms->gravity_scale * l * l + terms->tension_scale));
    return BULK_FACTOR * fmax(0, inertial - CRITICAL_CELL_REYNOLDS * viscosity);
}

#endif
