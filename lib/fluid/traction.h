/* The boundary integrals of the weak form on open sides, on the free surface and on hulls that slip.
 *
 * Traction. The right side gets the integral of (T + (p_h - p_e) n).t over the open sides and the free
 * surface, where T is the case's `traction`, or zero, and p_e is the pressure beyond an open side
 * (fluid/exterior.h). The hydrostatic pressure p_h appears because the unknown pressure excludes it
 * (fluid/hydrostatic.h). On the free surface that term is the weight of the waves.
 *
 * Do-nothing outflow. The viscous term 2 mu D(v):D(t) would make the whole stress vanish on an open side,
 * which Poiseuille flow does not satisfy. An `outflow` side has mu dv/dn - p n = -p_e n instead, by the term
 *
 *     -integral of mu ((grad v)' n).t,    where ((grad v)' n)_i = n_j dv_j/dx_i.
 *
 * Backflow stabilisation. Fluid that enters through an `outflow` or an `outlet` brings in kinetic energy, and
 * exactly that much is removed by the term
 *
 *     integral of rho max(0, -u.n) v.t / 2.
 *
 * Convection's boundary term. No fluid crosses the free surface or a hull that slips, but the advecting
 * velocity u is only an estimate, and does. Skew-symmetric convection conserves energy only if those sides
 * have the term
 *
 *     integral of rho (w - u).n v.t / 2.
 *
 * `convection = plain` has neither of the last two terms, and the gradient form does not have the last. */
#ifndef FLOTSAM_FLUID_TRACTION_H
#define FLOTSAM_FLUID_TRACTION_H

#include "fluid/assembly.h"

/* Adds all four terms. Fails if the formula for a traction is not finite. */
bool assembly_add_tractions(Assembly *assembly, Error *error);

#endif
