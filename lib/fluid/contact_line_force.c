/* Finds the edges of faces that lie on the contact line, and integrates along them by Simpson's rule. In 2D
 * an edge is a single node. */
#include "fluid/contact_line_force.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/contact_line.h"
#include "domain/free_surface.h"
#include "fem/rigid.h"
#include "fluid/surface_tension.h"

/* Whether the face shares an edge with its cell's face `other`, and all the nodes of that edge are marked. */
static bool edge_marked(const Mesh *mesh, const Face *face, int other, const bool *marks)
{
    bool marked = other / 2 != face->face / 2;
    for (int k = 0; marked && k < element_nodes(mesh->dim - 1); k++)
        if (element_on_face(element_face_node(face->face, k), other))
            marked = marks[mesh_face_node(mesh, face, k)];
    return marked;
}

/* `sections` is from surface_sections. `reaction` is first m, and then minus the force on the fluid. */
static bool add_edge_force(Assembly *assembly, const Face *face, int other, const BoundarySection **sections,
                           Error *error)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    const SideRole *role = domain_role(domain, face);
    for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
        const int a = element_face_node(face->face, k);
        if (!element_on_face(a, other))
            continue;
        const BoundarySection *section = sections[domain->surface_index[mesh_face_node(mesh, face, k)]];
        Point point;
        double reaction[3], tension;
        edge_point(mesh, face, other, a, &point, reaction);
        if (!surface_tension_at(assembly, section, point.x, &tension, error))
            return false;
        if (role->type == BOUNDARY_SURFACE) {
            reaction[mesh->dim - 1] = 0;
            vector_scale(3, 1 / vector_norm(3, reaction), reaction);
        }
        const double cosine =
            role->type == BOUNDARY_SURFACE ? 1 : cos(contact_angle_of(domain, role, section));
        vector_scale(3, -cosine * tension * point.measure * point.ring, reaction);
        vector_add(mesh->dim, -1, reaction, assembly_force(assembly, face->cell, a));
        if (role->body != NO_BODY)
            rigid_add_force(mesh->dim, assembly->poses + (long)role->body * POSE_SIZE, reaction, point.x,
                            assembly->loads + (long)role->body * DIRECTIONS);
    }
    return true;
}

bool assembly_add_contact_line_forces(Assembly *assembly, Error *error)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    const BoundarySection **sections = surface_sections(domain);
    bool *on_open_side = NEW(bool, mesh->node_count), *on_surface = NEW(bool, mesh->node_count), ok = true;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
            on_open_side[mesh_face_node(mesh, face, k)] |= boundary_is_open(domain_role(domain, face)->type);
            on_surface[mesh_face_node(mesh, face, k)] |= domain_role(domain, face)->type == BOUNDARY_SURFACE;
        }
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        const bool *marks = role->type == BOUNDARY_SURFACE ? on_open_side
                            : side_has_young_force(role)   ? on_surface
                                                           : NULL;
        for (int other = 0; ok && marks && other < 2 * mesh->dim; other++)
            if (edge_marked(mesh, face, other, marks))
                ok = add_edge_force(assembly, face, other, sections, error);
    }
    free(on_open_side);
    free(on_surface);
    free(sections);
    return ok;
}
