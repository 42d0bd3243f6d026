/* Visits each face of the free surface once, so that its tension and its stiffness share their
 * Gauss points. */
#include "fluid/surface_terms.h"

#include "base/memory.h"
#include "domain/contact_line.h"
#include "domain/free_surface.h"
#include "fluid/contact_line_force.h"
#include "fluid/curvature_correction.h"
#include "fluid/steady_surface.h"
#include "fluid/surface_stiffness.h"
#include "fluid/surface_tension.h"

#include <math.h>

static SurfaceEnd end_on_side(const Domain *domain, const SideRole *role, const BoundarySection *surface)
{
    if (boundary_is_open(role->type))
        return SURFACE_END_OPEN;
    return fabs(cos(contact_angle_of(domain, role, surface))) < 1e-9 ? SURFACE_END_SOLID
                                                                     : SURFACE_END_OBLIQUE;
}

/* Marks the surface's nodes. One that lies on several sides takes the last of their kinds. Returns
 * [node_count], which the caller frees. */
static SurfaceEnd *mark_other_sides(const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    const BoundarySection **sections = surface_sections(domain);
    SurfaceEnd *marks = NEW(SurfaceEnd, mesh->node_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        if (role->type == BOUNDARY_SURFACE || role->type == BOUNDARY_PERIODIC)
            continue;
        for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
            const int node = mesh_face_node(mesh, face, k), s = domain->surface_index[node];
            const SurfaceEnd end = s < 0 ? SURFACE_END_NONE : end_on_side(domain, role, sections[s]);
            marks[node] = end > marks[node] ? end : marks[node];
        }
    }
    free(sections);
    return marks;
}

bool assembly_add_surface_terms(Assembly *assembly, Error *error)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    if (!domain->surface_count)
        return true;
    double *rise = surface_rise_vectors(domain, assembly->dirichlet);
    steady_surface_update_offset(assembly, rise);
    SurfaceEnd *ends = mark_other_sides(domain);
    bool ok = true, has_tension = false;
    for (const Face *face = mesh->faces; ok && face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->type != BOUNDARY_SURFACE)
            continue;
        SurfaceQuadrature quadrature;
        ok = surface_quadrature(assembly, face, &quadrature, error);
        if (ok) {
            assembly_add_surface_tension(assembly, &quadrature, rise, ends);
            assembly_add_surface_stiffness(assembly, &quadrature, rise);
        }
        has_tension |= !expression_is_zero(domain_role(domain, face)->section->tension);
    }
    if (domain->setup->method.incompressibility == INCOMPRESSIBILITY_EXACT && !domain->directions)
        assembly_add_curvature_correction(assembly, rise);
    free(rise);
    free(ends);
    return ok && (!has_tension || assembly_add_contact_line_forces(assembly, error));
}
