/* The free surface's initial condition. */
#ifndef FLOTSAM_SURFACE_INITIAL_STATE_H
#define FLOTSAM_SURFACE_INITIAL_STATE_H

#include "domain/domain.h"

/* Adds surface.nodes to a frame, and surface.height as the case gives it, or else as the mesh has it. Refuses
 * a surface that is not the graph of a height with the fluid below it. */
bool surface_start(const Domain *domain, Frame *frame, Error *error);

#endif
