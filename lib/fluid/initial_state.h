/* The fluid's initial condition. */
#ifndef FLOTSAM_FLUID_INITIAL_STATE_H
#define FLOTSAM_FLUID_INITIAL_STATE_H

#include "domain/domain.h"

/* Adds to a frame the case's initial velocity, pressure.datum, the hydrostatic pressure, and the buoyancy as
 * each body's load. The frame must have the bodies' poses. */
bool fluid_start(const Domain *domain, Frame *frame, Error *error);

#endif
