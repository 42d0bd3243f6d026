/* The surfstep stage: corrects surface.height so that the kinematic condition holds for the frame's velocity.
 * It also adds the heights' part of the unit-velocity responses of domain/unit_response.h. */
#ifndef FLOTSAM_SURFACE_SURFSTEP_H
#define FLOTSAM_SURFACE_SURFSTEP_H

#include "domain/stage.h"

extern const Stage surfstep_stage;

#endif
