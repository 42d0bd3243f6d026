/* Chooses the message for a change of topology, by which solid is near and whether that one is afloat. */
#include "domain/topology_change.h"

#include "base/vector.h"
#include "domain/contact_line.h"
#include "mesh/geometry.h"

static const char ADVICE[] =
    "a surface that is a height cannot follow that. End the run sooner, or make the motion gentler";

static bool is_afloat(const Domain *domain, int body)
{
    const Mesh *mesh = &domain->mesh;
    bool afloat = false;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        afloat |= domain_role(domain, face)->body == body && face_touches_contact_line(domain, face);
    return afloat;
}

bool fail_hull_leaves_surface(const Domain *domain, int body, bool flooded, const double *place, Error *error)
{
    return fail_as(error, FAILURE_TOPOLOGY_CHANGE,
                   flooded ? "the deck of '%s' floods at %s; %s" : "'%s' leaves the water at %s; %s",
                   domain->setup->bodies[body].name, place_name(domain->mesh.dim, place).text, ADVICE);
}

bool fail_surface_meets_solid(const Domain *domain, const SideRole *role, const double *place, Error *error)
{
    const PlaceName name = place_name(domain->mesh.dim, place);
    if (role->body == NO_BODY)
        return fail_as(error, FAILURE_TOPOLOGY_CHANGE, "the water has thinned to nothing on a wall at %s; %s",
                       name.text, ADVICE);
    if (is_afloat(domain, role->body))
        return fail_hull_leaves_surface(domain, role->body, true, place, error);
    return fail_as(error, FAILURE_TOPOLOGY_CHANGE, "'%s' breaks through the surface at %s; %s",
                   domain->setup->bodies[role->body].name, name.text, ADVICE);
}

bool fail_surface_overturns(const Domain *domain, const double *place, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        const double *first = mesh_node(mesh, mesh_face_node(mesh, face, 0)),
                     *last = mesh_node(mesh, mesh_face_node(mesh, face, element_nodes(mesh->dim - 1) - 1));
        if (role->body != NO_BODY &&
            vector_distance(mesh->dim, first, place) < 2 * vector_distance(mesh->dim, first, last) &&
            !is_afloat(domain, role->body))
            return fail_surface_meets_solid(domain, role, place, error);
    }
    return fail_as(error, FAILURE_TOPOLOGY_CHANGE, "the surface overturns at %s; %s",
                   place_name(mesh->dim, place).text, ADVICE);
}
