/* The kinematic condition with the height as C1 Hermite cubics (`surface = hermite`), in 2D only. The
 * unknowns are a value and a slope at each end of a face.
 *
 * On a face the height is the quadratic through the three nodes, which the mesh follows, plus a multiple of
 * the bubble function s^3 - s, where s is the reference coordinate. The bubble's integral is zero, so the
 * volume is the mesh's. The frame holds the cubics' dh/dx at every node, as surface.slope. */
#ifndef FLOTSAM_SURFACE_HERMITE_H
#define FLOTSAM_SURFACE_HERMITE_H

#include "surface/surface_system.h"

/* Adds surface.slope to a frame that has the initial heights. Refuses a case that the method cannot solve. */
bool hermite_start(const Domain *domain, Frame *frame, Error *error);

/* Solves again, with cubics, a system that has been solved for a quadratic height. Sets surface.slope, and
 * replaces system->change. */
bool hermite_solve(const Kinematics *kinematics, SurfaceSystem *system, Frame *frame, Error *error);

#endif
