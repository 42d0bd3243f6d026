/* The free surface: a height over the other coordinates. */
#ifndef FLOTSAM_SURFACE_SURFACE_H
#define FLOTSAM_SURFACE_SURFACE_H

#include "domain/stage.h"

/* Advances surface.height with the frame's velocity, and adds how the heights answer to the modes. */
extern const Stage surfstep_stage;

/* Starts a run: adds surface.nodes, and surface.height as the case gives it. */
bool surface_start(const Domain *domain, Frame *frame, Error *error);

/* The volume of the fluid, were the mesh's surface at these heights. */
double surface_volume(const Domain *domain, const double *heights);

#endif
