/* The stress on open sides. Left alone, the weak form would make the stress without its hydrostatic part
 * vanish there. */
#include "fluid/assembly.h"

#include "base/vector.h"
#include "mesh/geometry.h"

/* Fluid that comes back in is braked by density |u.n| v / 2, which takes away just the energy that it brings.
 */
static double braking(const Assembly *assembly, const Point *point)
{
    double u[3];
    point_vector(&assembly->domain->mesh, point, assembly->flow.carrier, u);
    return assembly->flow.density * fmax(0, -vector_dot(3, u, point->normal)) / 2;
}

/* The do-nothing condition leaves the stress viscosity (grad v)' n. */
static void add_outflow(Assembly *assembly, const Face *face, const Point *point)
{
    const int dim = assembly->domain->mesh.dim;
    const double brake = assembly->flow.convection == CONVECTION_PLAIN ? 0 : braking(assembly, point);
    const double viscosity =
        domain_role(assembly->domain, face)->type == BOUNDARY_OUTFLOW ? assembly->flow.viscosity : 0;
    for (int k = 0; k < element_nodes(dim - 1); k++) {
        const int a = element_face_node(face->face, k);
        const double weight = point->basis->value[a] * point->measure * point->ring;
        for (int b = 0; b < element_nodes(dim); b++)
            for (int i = 0; i < dim; i++) {
                *assembly_entry(assembly, face->cell, a, i, b, i) += weight * brake * point->basis->value[b];
                for (int j = 0; j < dim; j++)
                    *assembly_entry(assembly, face->cell, a, i, b, j) -=
                        weight * viscosity * point->gradient[i][b] * point->normal[j];
            }
    }
}

bool assembly_open_sides(Assembly *assembly, Error *error)
{
    const Mesh *mesh = &assembly->domain->mesh;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(assembly->domain, face);
        const bool open = boundary_is_open(role->type) || role->type == BOUNDARY_SURFACE;
        for (int q = 0; open && q < element_nodes(mesh->dim - 1); q++) {
            Point point;
            double traction[3];
            face_point(mesh, face, q, &point);
            if (!expression_at(role->section->traction, mesh->dim, point.x, assembly->clock.time, traction,
                               error))
                return false;
            vector_add(3, hydrostatic_at(&assembly->still, point.x), point.normal, traction);
            for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
                const int a = element_face_node(face->face, k);
                vector_add(mesh->dim, point.basis->value[a] * point.measure * point.ring, traction,
                           assembly_force(assembly, face->cell, a));
            }
            if (role->type == BOUNDARY_OUTFLOW || role->type == BOUNDARY_OUTLET)
                add_outflow(assembly, face, &point);
        }
    }
    return true;
}
