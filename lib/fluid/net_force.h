/* A check that the flow has a solution. Without inertia, a net force along a direction in which no side
 * resists a uniform translation cannot be balanced. The system is then singular, but the solver would return
 * a false answer. */
#ifndef FLOTSAM_FLUID_NET_FORCE_H
#define FLOTSAM_FLUID_NET_FORCE_H

#include "fluid/assembly.h"

/* Fails as bad input if there is such a force. Only the pass numbered 1 is checked. Call it on the
 * complete system. */
bool assembly_check_net_force(const Assembly *assembly, Error *error);

#endif
