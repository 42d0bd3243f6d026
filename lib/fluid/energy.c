#include "fluid/energy.h"

#include "base/vector.h"
#include "domain/arrays.h"
#include "fluid/cell_integrals.h"
#include "fluid/hydrostatic.h"
#include "mesh/geometry.h"

/* The surface whose tension and contact angle the solids feel, or NULL. */
static const BoundarySection *wetting_surface(const Domain *domain)
{
    for (const SideRole *role = domain->roles; role < domain->roles + domain->mesh.side_count; role++)
        if (role->type == BOUNDARY_SURFACE && role->section->tension)
            return role->section;
    return NULL;
}

/* Tension times the surface's area, less tension cos(angle) times the solids' wetted area, by Young's law. */
static bool add_capillary_energy(const Domain *domain, double time, double *energy, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const BoundarySection *wetting = wetting_surface(domain);
    for (const Face *face = mesh->faces; wetting && face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        const bool solid = role->type == BOUNDARY_WALL || role->type == BOUNDARY_SLIP;
        const double share = solid ? -cos(wetting->contact_angle) : role->type == BOUNDARY_SURFACE;
        for (int q = 0; fabs(share) > 1e-12 && q < element_nodes(mesh->dim - 1); q++) {
            Point point;
            double tension[3];
            face_point(mesh, face, q, &point);
            if (!expression_at((solid ? wetting : role->section)->tension, mesh->dim, point.x, time, tension,
                               error))
                return false;
            *energy += share * tension[0] * point.measure * point.ring;
        }
    }
    return true;
}

bool fluid_energy(const Domain *domain, const Frame *frame, double datum[3], double *energy, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const double *velocity = frame_reals(frame, FRAME_VELOCITY, EXTENT(mesh->node_count, mesh->dim), error);
    Hydrostatic still;
    if (!velocity || !hydrostatic_read(&still, domain, frame, error))
        return false;
    if (hydrostatic_closed(domain)) /* whose own datum moves with the fluid's centroid */
        vector_zero(3, still.datum);
    vector_copy(3, still.datum, datum);
    *energy = domain->setup->fluid.density * cells_integrate_square(mesh, velocity) / 2 +
              hydrostatic_energy(&still, mesh);
    return add_capillary_energy(domain, frame_real(frame, FRAME_TIME, 0), energy, error);
}
