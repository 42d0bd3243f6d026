/* Sums the system's right side, and projects the sum onto the translations that every node's constraints
 * allow. */
#include "fluid/net_force.h"

#include "base/vector.h"
#include "mesh/geometry.h"

/* Whether every translation is resisted: by inertia, by a wall's friction, or by momentum that leaves through
 * an open side. */
static bool is_resisted(const Assembly *assembly)
{
    const Domain *domain = assembly->domain;
    bool resisted =
        assembly->terms.inertia > 0 || (assembly->terms.density > 0 && domain_has_open_side(domain));
    for (const SideRole *role = domain->roles; role < domain->roles + domain->mesh.side_count; role++)
        resisted |= role->type == BOUNDARY_WALL || (role->type == BOUNDARY_SLIP && isfinite(role->slip));
    return resisted;
}

/* Applies every node's projector to the vector in turn, and returns the length that remains. */
static double project_onto_free(const Assembly *assembly, double vector[3])
{
    const Mesh *mesh = &assembly->domain->mesh;
    const long dim = mesh->dim;
    for (long node = 0; node < mesh->node_count; node++) {
        double kept[3] = {0};
        for (long i = 0; i < dim; i++)
            kept[i] = vector_dot(dim, assembly->projectors + (node * dim + i) * dim, vector);
        vector_copy(dim, kept, vector);
    }
    return vector_norm(dim, vector);
}

bool assembly_check_net_force(const Assembly *assembly, Error *error)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    if (assembly->clock.pass > 1 || is_resisted(assembly))
        return true;
    double net[3] = {0}, gross = 0;
    for (long node = 0; node < mesh->node_count; node++) {
        vector_add(mesh->dim, 1, assembly->matrices.force + node * mesh->dim, net);
        gross += vector_norm(mesh->dim, assembly->matrices.force + node * mesh->dim);
    }
    if (mesh->axis != NO_AXIS)
        net[1 - mesh->axis] = 0;
    if (domain->surface_count)
        net[mesh->dim - 1] = 0;
    const double unresisted = project_onto_free(assembly, net);
    /* A direction that is free at every node is not shortened by projecting it again. */
    if (unresisted <= 1e-3 * gross || project_onto_free(assembly, net) < (1 - 1e-9) * unresisted)
        return true;
    return fail_input(
        error,
        "%s: nothing resists the net force %s on the fluid, so it would speed up for ever. Make a "
        "side a wall, give one a `slip` length, or give the fluid a density and the case a [time]",
        domain->setup->name, place_name(mesh->dim, net).text);
}
