/* The free surface: a height over the other coordinates. */
#ifndef FLOTSAM_SURFACE_SURFACE_H
#define FLOTSAM_SURFACE_SURFACE_H

#include "domain/stage.h"

/* Advances surface.height with the frame's velocity, and adds how the heights answer to the modes. */
extern const Stage surfstep_stage;

/* The surface's rows of the residual, [surface_count], for the heights of the frame's mesh: the kinematic
 * condition's flux less its swept volume or, at a constrained node, the prescribed height less the node's. */
bool surface_residual(const Domain *domain, const Frame *frame, double *residual, Error *error);

/* M^-1 times that residual, with the surface's mass matrix M: the rate at which each node would rise, beyond
 * the difference formula's, to satisfy the kinematic condition. It is zero at a constrained node. */
bool surface_implied_rates(const Domain *domain, const Frame *frame, double *rates, Error *error);

/* Starts a run: adds surface.nodes, and surface.height as the case gives it. */
bool surface_start(const Domain *domain, Frame *frame, Error *error);

/* The volume of the fluid, were the mesh's surface at these heights. */
double surface_volume(const Domain *domain, const double *heights);

#endif
