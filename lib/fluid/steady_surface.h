/* The corrections to the momentum equation in a steady solve for a free surface that is still moving from
 * pass to pass.
 *
 * A steady solve has no mesh velocity, but surfstep is about to move the surface by the kinematic condition.
 * The implied rates (surface_implied_rates) are the dh/dt of that motion, and vanish when the passes
 * converge. They have two uses.
 *
 * Without a pseudo-time step, they stand for the mesh velocity in convection's boundary term
 * (fluid/traction.h).
 *
 * A surface with no open side instead takes a very long step in pseudo-time (time.pseudo), whose implicit
 * stiffness forces r.v to equal an offset, where r is a node's rise vector (domain/free_surface.h). The
 * offset that satisfies the weak kinematic condition is
 *
 *     surface.offset = r.v - implied rate,
 *
 * at the last pass's velocity. The offset is taken as zero, which is right for a liquid at rest, until couple
 * finds that the liquid is flowing and adds that array to the frame. */
#ifndef FLOTSAM_FLUID_STEADY_SURFACE_H
#define FLOTSAM_FLUID_STEADY_SURFACE_H

#include "fluid/assembly.h"

/* Sets the assembly's pseudo_step and rate_offset from the frame. If the implied rates are needed, computes
 * them in `rates` [surface_count], which is the caller's, and points implied_rates at that. */
bool steady_surface_prepare(Assembly *assembly, const Frame *frame, double *rates, Error *error);

/* Computes surface.offset, if the frame has that array. `rise` [surface_count][3] holds the rise vectors. */
void steady_surface_update_offset(Assembly *assembly, const double *rise);

#endif
