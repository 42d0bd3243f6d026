/* v_s, the velocity that a side has at one of its nodes: a wall's, a hull's, a `velocity` side's, or that of
 * the water at a permeable end of a wave tank (fluid/flume.h).
 *
 * A hull that a [boundary] gives a `velocity`, as a swimmer's, has that added to its v_s. The formula is
 * evaluated where the hull's point was at t = 0, and the vector rotates with the body. */
#ifndef FLOTSAM_FLUID_SIDE_VELOCITY_H
#define FLOTSAM_FLUID_SIDE_VELOCITY_H

#include "fluid/assembly.h"

bool side_velocity(const Assembly *assembly, const SideRole *role, int node, double value[3], Error *error);
/* The part of that which a [boundary] gives a hull relative to its body; zero on any other side. */
bool swimming_velocity(const Assembly *assembly, const SideRole *role, int node, double value[3],
                       Error *error);

/* Whether the side's velocity may carry fluid through it. */
static inline bool side_admits_fluid(const SideRole *role)
{
    return role->type == BOUNDARY_VELOCITY || boundary_is_permeable(role->section);
}

/* Whether the case gives the side a velocity: an inflow, a moving wall, a wave maker or a swimmer's hull. */
static inline bool side_is_driven(const SideRole *role)
{
    return side_admits_fluid(role) || (role->section && role->section->type == BOUNDARY_VELOCITY);
}

#endif
