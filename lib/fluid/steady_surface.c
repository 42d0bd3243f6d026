/* Finds the implied rates of a steady pass, when a term needs them, and the offset of the
 * pseudo-time step. */
#include "fluid/steady_surface.h"

#include "base/vector.h"
#include "domain/arrays.h"
#include "surface/surface_system.h"

bool steady_surface_prepare(Assembly *assembly, const Frame *frame, double *rates, Error *error)
{
    const Domain *domain = assembly->domain;
    assembly->pseudo_step = frame_real(frame, FRAME_TIME_PSEUDO, 0);
    assembly->rate_offset =
        assembly->pseudo_step > 0 ? domain_reals(domain, frame, FRAME_SURFACE_OFFSET, NULL) : NULL;
    const bool has_boundary_term = assembly->pseudo_step == 0 && assembly->terms.density > 0 &&
                                   assembly->terms.convection != CONVECTION_PLAIN;
    if (assembly->clock.levels || !domain->surface_count || !(assembly->rate_offset || has_boundary_term))
        return true;
    assembly->implied_rates = rates;
    return surface_implied_rates(domain, frame, rates, error);
}

void steady_surface_update_offset(Assembly *assembly, const double *rise)
{
    const Domain *domain = assembly->domain;
    const int dim = domain->mesh.dim;
    for (long s = 0; assembly->rate_offset && s < domain->surface_count; s++)
        assembly->rate_offset[s] =
            vector_dot(dim, rise + 3 * s, assembly->velocity + (long)domain->surface_nodes[s] * dim) -
            assembly->implied_rates[s];
}
