/* The zones that absorb waves. A drag, growing as the square of the way into the zone, draws the velocity
 * toward that of the side's own wave, or to rest. It acts only along the side's normal: a wave then keeps its
 * form in depth, and is reflected as little in deep water as in shallow. No water is lost. */
#ifndef FLOTSAM_FLUID_ABSORBING_ZONE_H
#define FLOTSAM_FLUID_ABSORBING_ZONE_H

#include "fluid/assembly.h"

void assembly_add_absorbing_zones(Assembly *assembly);

#endif
