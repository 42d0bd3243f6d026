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

int surface_first_side(const Domain *domain)
{
    int side = 0;
    while (side < domain->mesh.side_count - 1 && domain->roles[side].type != BOUNDARY_SURFACE)
        side++;
    return side;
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

double surface_mesh_height(const Domain *domain, int s)
{
    const int dim = domain->mesh.dim;
    const double *x = mesh_node(&domain->mesh, domain->surface_nodes[s]);
    return domain->directions ? vector_dot(dim, domain->directions + (long)s * dim, x) : x[dim - 1];
}

void surface_move_to_height(const Domain *domain, int s, double height, double *x)
{
    const int dim = domain->mesh.dim;
    const double *direction = domain->directions ? domain->directions + (long)s * dim : NULL;
    if (direction)
        vector_add(dim, height - vector_dot(dim, direction, x), direction, x);
    else
        x[dim - 1] = height;
}

const Face *surface_overhang(const Domain *domain, double *place)
{
    const Mesh *mesh = &domain->mesh;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int q = 0;
             domain_role(domain, face)->type == BOUNDARY_SURFACE && q < element_nodes(mesh->dim - 1); q++) {
            Point point;
            face_point(mesh, face, q, &point);
            if (place)
                vector_copy(3, point.x, place);
            if (point.normal[mesh->dim - 1] < 1e-6)
                return face;
        }
    return NULL;
}

int surface_angle_on_floor(const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    const BoundarySection **sections = surface_sections(domain);
    int found = -1;
    for (const Face *face = mesh->faces; found < 0 && face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        if (!face_touches_contact_line(domain, face) || !face_pins_contact_line(domain, face) ||
            side_is_pinned(domain, role) || !face_is_level_floor(mesh, face))
            continue;
        for (int k = 0; k < element_nodes(mesh->dim - 1); k++) {
            const int node = mesh_face_node(mesh, face, k), s = domain->surface_index[node];
            found = s >= 0 && contact_angle_of(domain, role, sections[s]) != M_PI / 2 ? node : found;
        }
    }
    free(sections);
    return found;
}

/* The component of the velocity at a face's middle along its outward normal, over the speed. */
static double crossing_fraction(const Mesh *mesh, const Face *face, const double *velocity)
{
    Point middle;
    face_point(mesh, face, element_nodes(mesh->dim - 1) / 2, &middle);
    double v[3];
    vector_pad(mesh->dim,
               velocity + (long)mesh_face_node(mesh, face, element_nodes(mesh->dim - 1) / 2) * mesh->dim, v);
    return vector_norm(3, v) > 0 ? vector_dot(3, middle.normal, v) / vector_norm(3, v) : 0;
}

/* Whether a face with a prescribed velocity prescribes the height too. It does if the case's `height` depends
 * on time, or if fluid enters there. The exception is a velocity that depends on time with no `height`: that
 * side is a wave maker, on which the surface moves freely. */
static bool prescribes_height(const Domain *domain, const Face *face, const Expression *height,
                              const double *velocity)
{
    const bool enters = crossing_fraction(&domain->mesh, face, velocity) < -1e-6;
    return expression_uses(height, VARIABLE_T) ||
           (enters && (height || !expression_uses(domain_role(domain, face)->section->velocity, VARIABLE_T)));
}

/* remap has decided which contact points are pinned. One on a side that fluid crosses keeps its kinematic
 * equation. */
static HeightConstraint tracked_constraint(const Domain *domain, const Face *face, int s,
                                           const Expression *height, const double *velocity)
{
    const SideRole *role = domain_role(domain, face);
    if (surface_node_is_held(domain, s))
        return HEIGHT_PINNED;
    if (role->type == BOUNDARY_VELOCITY && height && prescribes_height(domain, face, height, velocity))
        return HEIGHT_PRESCRIBED;
    const bool crossed =
        boundary_is_open(role->type) || boundary_is_permeable(role->section) ||
        (role->type == BOUNDARY_VELOCITY && fabs(crossing_fraction(&domain->mesh, face, velocity)) > 1e-6);
    return crossed ? HEIGHT_FREE : HEIGHT_ADVECTED;
}

void surface_constraints(const Domain *domain, const double *velocity, HeightConstraint *constraints)
{
    const Mesh *mesh = &domain->mesh;
    const BoundarySection **sections = surface_sections(domain);
    for (int s = 0; s < domain->surface_count; s++)
        constraints[s] = surface_node_is_held(domain, s) ? HEIGHT_PINNED : HEIGHT_FREE;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (!face_touches_contact_line(domain, face))
            continue;
        const bool lip = face_pins_contact_line(domain, face),
                   dirichlet = domain_role(domain, face)->type == BOUNDARY_VELOCITY;
        for (int a = 0; a < element_nodes(mesh->dim - 1); a++) {
            const int s = domain_surface_master(domain, mesh_face_node(mesh, face, a));
            if (s >= 0 && domain->directions)
                constraints[s] = tracked_constraint(domain, face, s, sections[s]->height, velocity);
            else if (s >= 0 && lip)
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
                if (mesh->axis != NO_AXIS && patch.x[k][1 - mesh->axis] < 1e-8 * point.x[1 - mesh->axis] &&
                    (mesh->axis == up || domain->directions))
                    normal[mesh->axis] = domain->directions ? point.area[mesh->axis] : 1;
                else
                    vector_add(3, point.basis->value[k] * point.ring, point.area, normal);
            }
        }
    }
    HeightConstraint *constraints = NEW(HeightConstraint, domain->surface_count);
    surface_constraints(domain, velocity, constraints);
    for (long s = 0; s < domain->surface_count; s++) {
        const double *normal = normals + 3L * domain_surface_master(domain, domain->surface_nodes[s]);
        const double scale = domain->directions ? vector_norm(3, normal) : normal[up];
        if ((!constraints[s] || domain->directions) && scale != 0)
            vector_add(3, 1 / scale, normal, rise + 3 * s);
    }
    free(constraints);
    free(normals);
    return rise;
}
