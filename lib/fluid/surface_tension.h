/* The surface's tension, as minus the integral of tension div_s t, which holds both the curvature and
 * Marangoni's stress; the pull at its rim; and its stiffness. */
#ifndef FLOTSAM_FLUID_SURFACE_TENSION_H
#define FLOTSAM_FLUID_SURFACE_TENSION_H

#include "fluid/assembly.h"

bool assembly_add_surface_terms(Assembly *assembly, Error *error);

#endif
