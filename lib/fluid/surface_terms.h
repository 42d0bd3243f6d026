/* The free surface's terms in the momentum equation: its tension, its implicit stiffness, the curvature
 * correction and the force on its contact line. The curvature correction is made only with
 * `incompressibility = exact`. fluid/traction.h adds the surface's weight. */
#ifndef FLOTSAM_FLUID_SURFACE_TERMS_H
#define FLOTSAM_FLUID_SURFACE_TERMS_H

#include "fluid/assembly.h"

/* The constraints must have been added already. Fails if a tension is negative. */
bool assembly_add_surface_terms(Assembly *assembly, Error *error);

#endif
