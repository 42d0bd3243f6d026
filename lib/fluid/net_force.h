/* With no inertia in the equations, a net force along a direction that no side holds has no answer, and the
 * singular system would give a false one. */
#ifndef FLOTSAM_FLUID_NET_FORCE_H
#define FLOTSAM_FLUID_NET_FORCE_H

#include "fluid/assembly.h"

bool assembly_check_net_force(const Assembly *assembly, Error *error);

#endif
