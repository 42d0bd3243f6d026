/* The power that enters the fluid through its boundary, in the notation of fluid/assembly.h. It is the sum of
 *
 *     -R.(v - v_hull)                      at each node of a side that has a velocity, for its reaction R
 *     integral of T.v                      over the open sides, for the tractions of fluid/traction.h
 *     -integral of rho v.v (v - w).n / 2   over the sides that fluid crosses
 *     integral of v.grad sigma             over the surface, where its tension varies from place to place
 *
 * and of the energy of the surface that comes in or leaves with the flow. v_hull is a hull's rigid motion,
 * and is zero on any other side. The hydrostatic pressure is left out of R and T, because its work equals the
 * potential energy that the flow carries across the side. */
#ifndef FLOTSAM_FLUID_BOUNDARY_POWER_H
#define FLOTSAM_FLUID_BOUNDARY_POWER_H

#include "fluid/assembly.h"
#include "fluid/power_terms.h"

/* `state` views the solved `frame`, and needs no system. If the solver gave no reactions, the stress is
 * integrated instead. The first frame of a run has neither reactions nor a pressure, and gets no such term.
 */
bool boundary_add_power(const Assembly *state, const Frame *frame, FluidPower *power, Error *error);

/* The first term alone, for the frame's reactions and for any motion: `velocity` [node_count][dim] and
 * `body_velocities` [body_count][6]. It is zero if the frame has no reactions. */
double boundary_reaction_power(const Domain *domain, const Frame *frame, const double *velocity,
                               const double *body_velocities);

/* -R.(v - `before`), over the sides that have a velocity and the hulls that are driven. After an impulsive
 * start from the velocity `before`, this is the power of the impulse. */
double boundary_jump_power(const Domain *domain, const Frame *frame, const double *before);

#endif
