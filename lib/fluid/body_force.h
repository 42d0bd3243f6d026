/* The forces per volume that act on the fluid, other than the part of its weight that the hydrostatic
 * pressure balances: the case's `force`, the rest of rho g, and the inertial forces in a tank that turns
 * (domain/tank_motion.h). */
#ifndef FLOTSAM_FLUID_BODY_FORCE_H
#define FLOTSAM_FLUID_BODY_FORCE_H

#include "fluid/assembly.h"

bool body_force_is_zero(const Assembly *assembly);
/* Adds all but Coriolis's force to `force` [node_count][dim]. */
bool body_force_add(const Assembly *assembly, double *force, Error *error);
/* Adds Coriolis's force to the matrix, lumped at the nodes by Simpson's rule. It does no work. */
void assembly_add_coriolis(Assembly *assembly);

#endif
