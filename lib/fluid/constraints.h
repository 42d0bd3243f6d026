/* What the sides prescribe at each node. A slip side's normal at a node is the integral of its shape function
 * times the normal: the one direction in which the node's velocity changes the discrete flux. */
#ifndef FLOTSAM_FLUID_CONSTRAINTS_H
#define FLOTSAM_FLUID_CONSTRAINTS_H

#include "fluid/assembly.h"

bool assembly_add_constraints(Assembly *assembly, Error *error);

#endif
