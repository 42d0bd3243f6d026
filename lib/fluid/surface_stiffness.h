/* The implicit stiffness of the free surface, which lets the passes converge at time steps beyond the
 * explicit limits of gravity and capillary waves.
 *
 * A change of velocity will raise the surface by dh = T r.(v - v_last), where r is the rise vector
 * (domain/free_surface.h), v_last is the last pass's velocity, and T is the time for which the change acts.
 * The momentum equation anticipates the restoring force by the term
 *
 *     integral of (rho g dh (r.t) + sigma n_z grad_s dh . grad_s (r.t)) n_z dS,
 *
 * in which g is the downward component of gravity, and r.v and r.t are interpolated from their nodal values.
 * On a tracked surface z is the direction of the normal. The term vanishes when v = v_last, so it does not
 * change the converged solution.
 *
 * In pseudo-time each pass is a step of its own. The term then acts on the whole rise that surfstep will
 * make, dh = T (r.v - offset), with the offset of fluid/steady_surface.h. */
#ifndef FLOTSAM_FLUID_SURFACE_STIFFNESS_H
#define FLOTSAM_FLUID_SURFACE_STIFFNESS_H

#include "fluid/surface_tension.h"

/* Adds one face's term. `rise` [surface_count][3] is from surface_rise_vectors. */
void assembly_add_surface_stiffness(Assembly *assembly, const SurfaceQuadrature *quadrature,
                                    const double *rise);

#endif
