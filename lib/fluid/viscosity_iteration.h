/* What couple does between passes for a viscosity that varies: it updates the stress of
 * fluid/viscous_tangent.h, measures how far that is from the law, and chooses the regularisation e of
 * domain/rheology.h.
 *
 * Fluid that has not yielded creeps at a rate of about e. So e follows the flow's own shear rate g:
 *
 *     e = max(5e-4 mean(g), 1e-5 U / L, 1e-8 G).
 *
 * The mean is over the volume, so the creep is a fixed small part of all the deformation. U is the greatest
 * speed and L the size of the mesh; that term keeps e above the linear solver's error when the fluid moves as
 * a rigid body. The last term ends the fall of e in a fluid at rest. G is one over the case's time step or,
 * in a steady solve, 1e-8 of the greatest mean(g) of any pass, since the first pass may be far too fast. e is
 * changed only when it is off by a factor of 2. */
#ifndef FLOTSAM_FLUID_VISCOSITY_ITERATION_H
#define FLOTSAM_FLUID_VISCOSITY_ITERATION_H

#include "domain/domain.h"

/* Puts viscosity.scales in the frame, and in the domain, for the initial velocity. */
bool viscosity_start(Domain *domain, Frame *frame, Error *error);

/* Updates viscosity.stress and viscosity.scales after a pass. The misfit is the integral of the difference
 * between the stress that the pass balanced and the law's, over that of the law's. It is 1 if e has changed,
 * and 0 if the viscosity does not depend on the rate. */
bool viscosity_advance(Domain *domain, Frame *frame, double *misfit, Error *error);

/* The integral of eta g^2 for a velocity [node_count][dim]. */
bool viscosity_dissipation(const Domain *domain, double time, const double *velocity, double *dissipation,
                           Error *error);

#endif
