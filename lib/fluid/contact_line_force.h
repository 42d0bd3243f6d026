/* The forces on the contact line, which the weak form of surface tension leaves to be specified. Let m be the
 * unit vector that is tangent to a face and points out of it across the contact line.
 *
 * On a wall, a slip side or a hull, the fluid gets Young's force, with m of the wetted face:
 *
 *     integral along the contact line of sigma cos(theta) m.t.
 *
 * This imposes the solid's contact angle theta weakly, and a body gets the opposite force. At an open side
 * the fluid gets the integral of sigma m.t with m of the surface's own face made horizontal, as if a level
 * surface continued beyond the side. That imposes a zero slope weakly. A pull along the surface itself would
 * impose nothing, and leave its height undetermined. */
#ifndef FLOTSAM_FLUID_CONTACT_LINE_FORCE_H
#define FLOTSAM_FLUID_CONTACT_LINE_FORCE_H

#include "fluid/assembly.h"

/* Adds to the system's force and to the bodies' loads. Fails if a tension is negative. */
bool assembly_add_contact_line_forces(Assembly *assembly, Error *error);

#endif
