#include "fluid/traction.h"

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

/* No fluid crosses a surface or a hull that slips, but the carrier is extrapolated and does. That would bring
 * energy in, at the rate density (w - u).n v.v / 2, which this term takes back. */
static void add_leak(Assembly *assembly, const Face *face)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const int count = element_nodes(mesh->dim - 1);
    const double *rates =
        domain_role(assembly->domain, face)->type == BOUNDARY_SURFACE ? assembly->implied_rates : NULL;
    for (int q = 0; q < count; q++) {
        Point point;
        double u[3], w[3];
        face_point(mesh, face, q, &point);
        point_vector(mesh, &point, assembly->flow.carrier, u);
        point_vector(mesh, &point, assembly->flow.mesh_velocity, w);
        vector_add(3, -1, u, w);
        for (int k = 0; rates && k < count; k++)
            w[mesh->dim - 1] += point.basis->value[element_face_node(face->face, k)] *
                                rates[assembly->domain->surface_index[mesh_face_node(mesh, face, k)]];
        const double brake =
            assembly->flow.density * vector_dot(3, w, point.normal) / 2 * point.measure * point.ring;
        for (int k = 0; k < count; k++)
            for (int l = 0; l < count; l++) {
                const int a = element_face_node(face->face, k), b = element_face_node(face->face, l);
                for (int i = 0; i < mesh->dim; i++)
                    *assembly_entry(assembly, face->cell, a, i, b, i) +=
                        brake * point.basis->value[a] * point.basis->value[b];
            }
    }
}

bool assembly_add_tractions(Assembly *assembly, Error *error)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const bool skew = assembly->flow.convection != CONVECTION_PLAIN && (assembly->flow.form & FORM_PICARD);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(assembly->domain, face);
        const bool open = boundary_is_open(role->type) || role->type == BOUNDARY_SURFACE;
        if (skew &&
            (role->type == BOUNDARY_SURFACE || (role->type == BOUNDARY_SLIP && role->body != NO_BODY)))
            add_leak(assembly, face);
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
