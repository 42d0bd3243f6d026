/* The zones that absorb waves (sponge layers), each in front of a side that has `absorb`. In a zone of length
 * L, the momentum equation has the drag
 *
 *     -rho damping (1 - d / L)^2 ((v - v_wave).e) e,
 *
 * where d is the distance from the side, e is the side's inward normal, and v_wave is the velocity of the
 * current and of the wave that the side makes, or zero. flume.c chooses the damping rate. Because the drag is
 * horizontal only, a wave keeps its vertical profile, and is reflected as little in deep water as in shallow.
 * No water is lost. */
#ifndef FLOTSAM_FLUID_ABSORBING_ZONE_H
#define FLOTSAM_FLUID_ABSORBING_ZONE_H

#include "fluid/assembly.h"
#include "fluid/power_terms.h"

void assembly_add_absorbing_zones(Assembly *assembly);

/* For a `state` that views a solved frame. The drag dissipates energy on v - v_wave, and works on v_wave. */
void absorbing_zones_add_power(const Assembly *state, FluidPower *power);

#endif
