/* Integrates the boundary terms of fluid/traction.h face by face, with Gauss's rule. */
#include "fluid/traction.h"

#include "base/memory.h"
#include "base/vector.h"
#include "fluid/exterior.h"
#include "fluid/variable_viscosity.h"
#include "mesh/geometry.h"

/* rho max(0, -u.n) / 2 */
static double backflow_coefficient(const Assembly *assembly, const Point *point)
{
    double u[3];
    point_vector(&assembly->domain->mesh, point, assembly->terms.advecting_velocity, u);
    return assembly->terms.density * fmax(0, -vector_dot(3, u, point->normal)) / 2;
}

/* Adds a Gauss point's backflow stabilisation and, on an `outflow` side, its do-nothing term for a
 * constant viscosity. */
static void add_outflow(Assembly *assembly, const Face *face, const Point *point)
{
    const int dim = assembly->domain->mesh.dim;
    const double backflow =
        assembly->terms.convection == CONVECTION_PLAIN ? 0 : backflow_coefficient(assembly, point);
    const bool outflow = domain_role(assembly->domain, face)->type == BOUNDARY_OUTFLOW;
    const double viscosity = outflow && !assembly->tangents ? assembly->terms.viscosity : 0;
    for (int k = 0; k < element_nodes(dim - 1); k++) {
        const int a = element_face_node(face->face, k);
        const double weight = point->basis->value[a] * point->measure * point->ring;
        for (int b = 0; b < element_nodes(dim); b++)
            for (int i = 0; i < dim; i++) {
                *assembly_entry(assembly, face->cell, a, i, b, i) +=
                    weight * backflow * point->basis->value[b];
                for (int j = 0; j < dim; j++)
                    *assembly_entry(assembly, face->cell, a, i, b, j) -=
                        weight * viscosity * point->gradient[i][b] * point->normal[j];
            }
    }
}

/* Adds rho (w - u).n v.t / 2. In a steady pass, the implied rates of fluid/steady_surface.h stand for w_z. */
static void add_convection_boundary_term(Assembly *assembly, const Face *face)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const int count = element_nodes(mesh->dim - 1);
    const double *rates =
        domain_role(assembly->domain, face)->type == BOUNDARY_SURFACE ? assembly->implied_rates : NULL;
    for (int q = 0; q < count; q++) {
        Point point;
        double u[3], w[3];
        face_point(mesh, face, q, &point);
        point_vector(mesh, &point, assembly->terms.advecting_velocity, u);
        point_vector(mesh, &point, assembly->terms.mesh_velocity, w);
        vector_add(3, -1, u, w);
        for (int k = 0; rates && k < count; k++)
            w[mesh->dim - 1] += point.basis->value[element_face_node(face->face, k)] *
                                rates[assembly->domain->surface_index[mesh_face_node(mesh, face, k)]];
        const double coefficient =
            assembly->terms.density * vector_dot(3, w, point.normal) / 2 * point.measure * point.ring;
        for (int k = 0; k < count; k++)
            for (int l = 0; l < count; l++) {
                const int a = element_face_node(face->face, k), b = element_face_node(face->face, l);
                for (int i = 0; i < mesh->dim; i++)
                    *assembly_entry(assembly, face->cell, a, i, b, i) +=
                        coefficient * point.basis->value[a] * point.basis->value[b];
            }
    }
}

static bool add_faces(Assembly *assembly, const Exterior *exteriors, Error *error)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const bool skew = assembly->terms.skew && (assembly->terms.form & FORM_PICARD);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(assembly->domain, face);
        const bool has_traction = boundary_is_open(role->type) || role->type == BOUNDARY_SURFACE;
        if (skew &&
            (role->type == BOUNDARY_SURFACE || (role->type == BOUNDARY_SLIP && role->body != NO_BODY)))
            add_convection_boundary_term(assembly, face);
        if (role->type == BOUNDARY_OUTFLOW && assembly->tangents)
            assembly_add_variable_outflow(assembly, face);
        for (int q = 0; has_traction && q < element_nodes(mesh->dim - 1); q++) {
            Point point;
            double traction[3];
            face_point(mesh, face, q, &point);
            if (!expression_at(role->section->traction, mesh->dim, point.x, assembly->clock.time, traction,
                               error))
                return false;
            vector_add(3,
                       hydrostatic_at(&assembly->hydrostatic, point.x) -
                           exterior_pressure(&exteriors[face->side], point.x),
                       point.normal, traction);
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

bool assembly_add_tractions(Assembly *assembly, Error *error)
{
    const int side_count = assembly->domain->mesh.side_count;
    Exterior *exteriors = NEW(Exterior, side_count);
    bool ok = true;
    for (int side = 0; ok && side < side_count; side++)
        ok = exterior_of_side(assembly, side, &exteriors[side], error);
    ok = ok && add_faces(assembly, exteriors, error);
    free(exteriors);
    return ok;
}
