/* Sums the gravitational and capillary energies over the boundary. */
#include "fluid/energy.h"

#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/contact_line.h"
#include "domain/pockets.h"
#include "fluid/set_back.h"
#include "mesh/geometry.h"

/* The first free surface that has a tension, or NULL. Its sigma is used for all the
 * wetted solids, and its theta for those that have none. */
static const BoundarySection *wetting_surface(const Domain *domain)
{
    for (const SideRole *role = domain->roles; role < domain->roles + domain->mesh.side_count; role++)
        if (role->type == BOUNDARY_SURFACE && role->section->tension)
            return role->section;
    return NULL;
}

/* By Young's law, wetting a unit area of solid changes the energy by -sigma cos(theta). */
static bool add_capillary_energy(const Domain *domain, double time, double *energy, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const BoundarySection *wetting = wetting_surface(domain);
    for (const Face *face = mesh->faces; wetting && face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        const bool solid = side_has_young_force(role);
        const double factor =
            solid ? -cos(contact_angle_of(domain, role, wetting)) : role->type == BOUNDARY_SURFACE;
        for (int q = 0; fabs(factor) > 1e-12 && q < element_nodes(mesh->dim - 1); q++) {
            Point point;
            double tension[3];
            face_point(mesh, face, q, &point);
            if (!expression_at((solid ? wetting : role->section)->tension, mesh->dim, point.x, time, tension,
                               error))
                return false;
            *energy += factor * tension[0] * point.measure * point.ring;
        }
    }
    return true;
}

bool fluid_add_potential_energy(const Domain *domain, const Frame *frame, double datum[3], double *energy,
                                Error *error)
{
    const Mesh *mesh = &domain->mesh;
    Hydrostatic hydrostatic;
    Pockets pockets;
    if (!hydrostatic_read(&hydrostatic, domain, frame, error) ||
        !pockets_view(&pockets, domain, frame, error))
        return false;
    /* An enclosed fluid's pressure datum moves with its centroid, so the origin is used instead. */
    if (fluid_is_enclosed(domain))
        vector_zero(3, hydrostatic.datum);
    vector_copy(3, hydrostatic.datum, datum);
    *energy += hydrostatic_energy(&hydrostatic, mesh) + pockets_energy(&pockets, &domain->setup->gas) +
               set_back_energy(&hydrostatic, domain);
    return add_capillary_energy(domain, frame_real(frame, FRAME_TIME, 0), energy, error);
}
