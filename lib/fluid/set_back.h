/* The buoyancy of the layer between a hull that is set back and its body's true shape (case/contact_rules.h).
 * The mesh has fluid there, which the true body displaces. A wetted area dS of the hull has the volume
 *
 *     dV = c (1 + (d - 1) c / (2 (L - c))) dS
 *
 * in front of it, for a set-back c and a girth L in d dimensions. That is exact for a circle, and otherwise
 * right to first order in c / L. */
#ifndef FLOTSAM_FLUID_SET_BACK_H
#define FLOTSAM_FLUID_SET_BACK_H

#include "fluid/hydrostatic.h"

/* Adds the layers' buoyancy to `loads` [body_count][6]. */
void set_back_add_buoyancy(const Hydrostatic *hydrostatic, const Domain *domain, const double *poses,
                           double *loads);
/* The potential energy of that buoyancy. */
double set_back_energy(const Hydrostatic *hydrostatic, const Domain *domain);

#endif
