/* Finds the Dirichlet conditions on the height from the faces that touch the contact line, and the nodal
 * normals from the surface's own faces. */
#include "domain/free_surface.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/contact_line.h"
#include "mesh/face_patch.h"
#include "mesh/geometry.h"

bool steady_surface_is_streamline(const Domain *domain)
{
    const Case *setup = domain->setup;
    bool driven = !setup->fluid.gravity || setup->fluid.force || setup->fluid.velocity;
    for (int k = 0; k < setup->boundary_count; k++)
        driven |=
            setup->boundaries[k].type == BOUNDARY_VELOCITY || setup->boundaries[k].type == BOUNDARY_TRACTION;
    return setup->time.steady && domain_has_open_side(domain) && driven;
}

const BoundarySection **surface_sections(const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    const BoundarySection **sections = NEW(const BoundarySection *, domain->surface_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        if (domain_role(domain, face)->type == BOUNDARY_SURFACE)
            for (int a = 0; a < element_nodes(mesh->dim - 1); a++)
                sections[domain->surface_index[mesh_face_node(mesh, face, a)]] =
                    domain_role(domain, face)->section;
    return sections;
}

/* Whether a face with a prescribed velocity prescribes the height too. It does if the case's `height` depends
 * on time, or if fluid enters there. The exception is a velocity that depends on time with no `height`: that
 * side is a wave maker, on which the surface moves freely. */
static bool prescribes_height(const Domain *domain, const Face *face, const Expression *height,
                              const double *velocity)
{
    const Mesh *mesh = &domain->mesh;
    Point middle;
    face_point(mesh, face, element_nodes(mesh->dim - 1) / 2, &middle);
    double v[3];
    vector_pad(mesh->dim,
               velocity + (long)mesh_face_node(mesh, face, element_nodes(mesh->dim - 1) / 2) * mesh->dim, v);
    const bool enters = vector_dot(3, middle.normal, v) < -1e-6 * vector_norm(3, v);
    return expression_uses(height, VARIABLE_T) ||
           (enters && (height || !expression_uses(domain_role(domain, face)->section->velocity, VARIABLE_T)));
}

void surface_constraints(const Domain *domain, const double *velocity, HeightConstraint *constraints)
{
    const Mesh *mesh = &domain->mesh;
    const BoundarySection **sections = surface_sections(domain);
    for (int s = 0; s < domain->surface_count; s++)
        constraints[s] = HEIGHT_FREE;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (!face_touches_contact_line(domain, face))
            continue;
        const bool lip = face_pins_contact_line(domain, face),
                   dirichlet = domain_role(domain, face)->type == BOUNDARY_VELOCITY;
        for (int a = 0; a < element_nodes(mesh->dim - 1); a++) {
            const int s = domain_surface_master(domain, mesh_face_node(mesh, face, a));
            if (s >= 0 && lip)
                constraints[s] = HEIGHT_PINNED;
            else if (s >= 0 && dirichlet && !constraints[s] &&
                     prescribes_height(domain, face, sections[s]->height, velocity))
                constraints[s] = HEIGHT_PRESCRIBED;
        }
    }
    for (int s = 0; s < domain->surface_count; s++)
        constraints[s] = constraints[domain_surface_master(domain, domain->surface_nodes[s])];
    free(sections);
}

/* The normals are those that fluid/constraints.h gives a slip side. On a vertical axis of symmetry the
 * integral vanishes with the radius, and the normal is taken to be vertical. */
double *surface_rise_vectors(const Domain *domain, const double *velocity)
{
    const Mesh *mesh = &domain->mesh;
    const int count = element_nodes(mesh->dim - 1), up = mesh->dim - 1;
    double *normals = NEW(double, 3 * domain->surface_count), *rise = NEW(double, 3 * domain->surface_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(domain, face)->type != BOUNDARY_SURFACE)
            continue;
        const FacePatch patch = patch_of(mesh, face, mesh->nodes);
        for (int q = 0; q < count; q++) {
            const FacePatchPoint point = patch_point(&patch, q);
            for (int k = 0; k < count; k++) {
                double *normal = normals + 3L * domain_surface_master(domain, mesh_face_node(mesh, face, k));
                if (mesh->axis == 1 && patch.x[k][0] < 1e-8 * point.x[0])
                    normal[up] = 1;
                else
                    vector_add(3, point.basis->value[k] * point.ring, point.area, normal);
            }
        }
    }
    HeightConstraint *constraints = NEW(HeightConstraint, domain->surface_count);
    surface_constraints(domain, velocity, constraints);
    for (long s = 0; s < domain->surface_count; s++) {
        const double *normal = normals + 3L * domain_surface_master(domain, domain->surface_nodes[s]);
        vector_add(3, constraints[s] ? 0 : 1 / normal[up], normal, rise + 3 * s);
    }
    free(constraints);
    free(normals);
    return rise;
}
