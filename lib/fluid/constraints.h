/* The Dirichlet and slip conditions on the velocity. Let v_s be the side's own velocity
 * (fluid/side_velocity.h).
 *
 *     no-slip wall or hull    v = v_s
 *     velocity side           v = the case's `velocity`
 *     slip side, or the axis  v.n = v_s.n
 *     outlet                  the tangential velocity is zero
 *
 * They are imposed strongly, node by node, as a projector onto the free directions and a value for the
 * others. A node's normal is the integral of N n dS. That is the only direction in which the node's velocity
 * changes the discrete flux, so a slip side lets no fluid through.
 *
 * A node that a `velocity` side or a wave maker shares with a wall takes the wall's velocity. The flux that a
 * face loses by that is given back at its middle node, so that a plug inflow carries its whole flux.
 *
 * fluid/navier_slip.h adds the friction of a face that slips. A slip side that is `pinned` has v = v_s on the
 * contact line. */
#ifndef FLOTSAM_FLUID_CONSTRAINTS_H
#define FLOTSAM_FLUID_CONSTRAINTS_H

#include "fluid/assembly.h"

/* Fills the assembly's projectors, dirichlet, bodies and friction, and adds the term of Navier slip. Fails if
 * the prescribed velocities give a net flow into or out of an enclosed fluid. */
bool assembly_add_constraints(Assembly *assembly, Error *error);

#endif
