/* Visits each face of the free surface once, so that its tension and its stiffness share their
 * Gauss points. */
#include "fluid/surface_terms.h"

#include "base/memory.h"
#include "domain/free_surface.h"
#include "fluid/contact_line_force.h"
#include "fluid/curvature_correction.h"
#include "fluid/steady_surface.h"
#include "fluid/surface_stiffness.h"
#include "fluid/surface_tension.h"

/* Returns [node_count], which the caller frees. */
static SurfaceEnd *mark_other_sides(const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    SurfaceEnd *marks = NEW(SurfaceEnd, mesh->node_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const BoundaryType type = domain_role(domain, face)->type;
        if (type == BOUNDARY_SURFACE || type == BOUNDARY_PERIODIC)
            continue;
        for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
            SurfaceEnd *mark = &marks[mesh_face_node(mesh, face, k)];
            *mark =
                *mark == SURFACE_END_OPEN || boundary_is_open(type) ? SURFACE_END_OPEN : SURFACE_END_SOLID;
        }
    }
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
    if (domain->setup->method.incompressibility == INCOMPRESSIBILITY_EXACT)
        assembly_add_curvature_correction(assembly, rise);
    free(rise);
    free(ends);
    return ok && (!has_tension || assembly_add_contact_line_forces(assembly, error));
}
