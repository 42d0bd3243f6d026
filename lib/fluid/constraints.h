/* The Dirichlet and slip conditions on the velocity. Let v_s be the velocity of a wall, a hull or a wave
 * maker.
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
 * Navier slip with the slip length L adds to the weak form, lumped at the nodes,
 *
 *     integral over the side of (mu / L) (v - v_s).t.
 *
 * A hull that a [boundary] gives a `velocity`, as a swimmer's, has that added to its v_s. The formula is
 * evaluated where the hull's point was at t = 0, and the vector rotates with the body.
 *
 * A node that a `velocity` side or a wave maker shares with a wall takes the wall's velocity. The flux that a
 * face loses by that is given back at its middle node, so that a plug inflow carries its whole flux.
 *
 * A contact line could not move over a no-slip wall. So a face of such a wall that touches the contact line,
 * and does not pin it, has Navier slip with L equal to the face's own size. Under a tracked surface the next
 * face does too. So has a face of a `velocity` side where the surface's height is free, with the case's
 * `velocity` as its v_s. A slip side that is `pinned` has v = v_s on the contact line. */
#ifndef FLOTSAM_FLUID_CONSTRAINTS_H
#define FLOTSAM_FLUID_CONSTRAINTS_H

#include "fluid/assembly.h"
#include "fluid/power_terms.h"

/* Fills the assembly's projectors, dirichlet, bodies and friction, and adds the term of Navier slip. Fails if
 * the prescribed velocities give a net flow into or out of an enclosed fluid. */
bool assembly_add_constraints(Assembly *assembly, Error *error);

/* Whether the case gives the side a velocity: an inflow, a moving wall, a wave maker or a swimmer's hull. */
static inline bool side_is_driven(const SideRole *role)
{
    return role->section &&
           (role->section->type == BOUNDARY_VELOCITY || role->section->type == BOUNDARY_WAVE);
}

/* Adds the dissipation of Navier slip, (mu / L) |v - v_s|^2, for a `state` that views a solved frame. Where
 * v_s is not a rigid body's, it also adds the part of the side's work that the frame's reactions lack. */
bool constraints_add_slip_power(const Assembly *state, FluidPower *power, Error *error);

#endif
