/* The stress on open sides. Left alone, the weak form would make the stress without its hydrostatic part
 * vanish there. */
#ifndef FLOTSAM_FLUID_TRACTION_H
#define FLOTSAM_FLUID_TRACTION_H

#include "fluid/assembly.h"

bool assembly_add_tractions(Assembly *assembly, Error *error);

#endif
