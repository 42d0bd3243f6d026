/* Checks that the free surface faces upward, and evaluates the case's `height` at its nodes. */
#include "surface/initial_state.h"

#include "base/memory.h"
#include "domain/arrays.h"
#include "domain/contact_line.h"
#include "domain/free_surface.h"
#include "mesh/geometry.h"
#include "surface/hermite.h"

#include <math.h>

static bool check_faces_up(const Domain *domain, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        for (int q = 0; role->type == BOUNDARY_SURFACE && q < element_nodes(mesh->dim - 1); q++) {
            Point point;
            face_point(mesh, face, q, &point);
            if (point.normal[mesh->dim - 1] < 1e-6)
                return fail_input(
                    error,
                    "%s: the surface '%s' is upright or overhangs at %s. A surface is the graph of "
                    "a height, %c, with the fluid below it; rotate the problem, or give this side "
                    "another type",
                    role->section->origin, role->section->name, place_name(mesh->dim, point.x).text,
                    "xyz"[mesh->dim - 1]);
        }
    }
    return true;
}

/* A contact line that lies on a level floor is pinned, so a contact angle there would be ignored. */
static bool check_contact_angles(const Domain *domain, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const BoundarySection **sections = surface_sections(domain);
    bool ok = true;
    for (const Face *face = mesh->faces; ok && face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        if (!face_touches_contact_line(domain, face) || !face_pins_contact_line(domain, face) ||
            side_is_pinned(domain, role) || !face_is_level_floor(mesh, face))
            continue;
        for (int k = 0; ok && k < element_nodes(mesh->dim - 1); k++) {
            const int node = mesh_face_node(mesh, face, k), s = domain->surface_index[node];
            if (s >= 0 && contact_angle_of(domain, role, sections[s]) != M_PI / 2)
                ok = fail_input(error,
                                "%s: '%s' has a contact_angle, but ends on a level wall at %s, along which a "
                                "height cannot slide. Leave the key out to pin the surface there, or turn "
                                "the problem so that the wall is upright",
                                sections[s]->origin, sections[s]->name,
                                place_name(mesh->dim, mesh_node(mesh, node)).text);
        }
    }
    free(sections);
    return ok;
}

bool surface_start(const Domain *domain, Frame *frame, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    if (!check_faces_up(domain, error) || !check_contact_angles(domain, error))
        return false;
    if (domain->surface_count && !domain->setup->time.steady)
        frame_put_real(frame, FRAME_VOLUME_CORRECTED, 0);
    domain_put_integers(domain, frame, FRAME_SURFACE_NODES, domain->surface_nodes);
    double *heights = domain_put_reals(domain, frame, FRAME_SURFACE_HEIGHT, NULL);
    const BoundarySection **sections = surface_sections(domain);
    bool ok = true;
    for (int s = 0; ok && s < domain->surface_count; s++) {
        const double *x = mesh_node(mesh, domain->master[domain->surface_nodes[s]]);
        double value[3] = {x[mesh->dim - 1]};
        ok = !sections[s]->height || expression_at(sections[s]->height, mesh->dim, x, 0, value, error);
        heights[s] = value[0];
    }
    free(sections);
    const bool cubic = domain->surface_count && domain->setup->method.surface == SURFACE_HERMITE;
    return ok && (!cubic || hermite_start(domain, frame, error));
}
