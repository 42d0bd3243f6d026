/* Chooses the faces that must slip, and adds the friction and its power node by node. */
#include "fluid/navier_slip.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/contact_line.h"
#include "domain/convex_corners.h"
#include "fem/rigid.h"
#include "fluid/side_velocity.h"
#include "fluid/variable_viscosity.h"

/* The slip length of a no-slip face beside a convex corner, as a fraction of the face. It is small enough for
 * a viscous fluid to stick, while water slips freely. */
static const double CORNER_SLIP = 0.025;

/* The flow round a convex corner is singular, and stopping the fluid there would add about a tenth to a
 * square's added mass on the default cells. A cube's edges are not eased, since that errs as far the other
 * way. */
ForcedSlip forced_slip_find(const Assembly *assembly)
{
    const Domain *domain = assembly->domain;
    const ForcedSlip forced = {NEW(HeightConstraint, domain->surface_count),
                               domain->mesh.dim == 2
                                   ? convex_corners(domain, domain->directions ? NULL : assembly->built_nodes)
                                   : NEW(bool, domain->mesh.node_count)};
    surface_constraints(domain, assembly->velocity, forced.heights);
    return forced;
}

void forced_slip_clear(ForcedSlip *forced)
{
    free(forced->heights);
    free(forced->convex);
    *forced = (ForcedSlip){0};
}

/* Adds friction (v - v_s) at the face's node a, where `friction` is mu / length times the integral of N dS.
 * Water that enters must bring the side's tangential velocity with it, which is imposed weakly by adding
 * rho max(0, -v_s.n) to mu / length.
 * fluidstep takes a hull's v_s as rigid when it finds the load, so a swimming velocity's part of that is
 * added here. */
bool navier_slip_add(Assembly *assembly, const Face *face, int a, const FaceIntegrals *integrals,
                     double length, Error *error)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const SideRole *role = domain_role(assembly->domain, face);
    const int local = element_face_node(face->face, a), node = mesh_face_node(mesh, face, a);
    double solid[3], swimming[3];
    if (!side_velocity(assembly, role, node, solid, error) ||
        !swimming_velocity(assembly, role, node, swimming, error))
        return false;
    const double inflow = side_admits_fluid(role) ? fmax(0, -vector_dot(3, solid, integrals->normal[a])) : 0;
    const double friction = integrals->area[a] * (assembly_viscosity_on(assembly, face) / length) +
                            assembly->terms.density * inflow;
    assembly->friction[node] += friction;
    vector_add(mesh->dim, friction, solid, assembly_force(assembly, face->cell, local));
    for (int i = 0; i < mesh->dim; i++)
        *assembly_entry(assembly, face->cell, local, i, local, i) += friction;
    vector_scale(3, -friction, swimming);
    if (role->body != NO_BODY && role->section)
        rigid_add_force(mesh->dim, assembly->poses + (long)role->body * POSE_SIZE, swimming,
                        mesh_node(mesh, node), assembly->loads + (long)role->body * DIRECTIONS);
    return true;
}

/* Whether a face that would otherwise not slip must do so, for the contact line to move along it. On a
 * `velocity` side, the kinematic condition and the given tangential velocity would contradict each other. */
static bool slips_at_contact_line(const Assembly *assembly, const Face *face, const ForcedSlip *forced)
{
    const Domain *domain = assembly->domain;
    const BoundaryType type = domain_role(domain, face)->type;
    /* A tracked mesh has two consecutive faces on each edge of a triangle, and both slip. */
    const long partner = (face - domain->mesh.faces) ^ 1;
    if (type == BOUNDARY_WALL && domain->directions && partner < domain->mesh.face_count &&
        !face_touches_contact_line(domain, face))
        face = &domain->mesh.faces[partner];
    if (type == BOUNDARY_WALL)
        return face_touches_contact_line(domain, face) && !face_pins_contact_line(domain, face);
    for (int a = 0; type == BOUNDARY_VELOCITY && a < element_nodes(domain->mesh.dim - 1); a++) {
        const int s = domain->surface_index[mesh_face_node(&domain->mesh, face, a)];
        if (s >= 0 && (forced->heights[s] == HEIGHT_FREE || forced->heights[s] == HEIGHT_ADVECTED))
            return true;
    }
    return false;
}

double forced_slip_fraction(const Assembly *assembly, const Face *face, const ForcedSlip *forced)
{
    const Mesh *mesh = &assembly->domain->mesh;
    if (slips_at_contact_line(assembly, face, forced))
        return 1;
    if (!assembly->domain->surface_count || assembly->domain->setup->time.steady)
        return 0;
    const bool at_corner =
        forced->convex[mesh_face_node(mesh, face, 0)] || forced->convex[mesh_face_node(mesh, face, 2)];
    return at_corner && domain_role(assembly->domain, face)->type == BOUNDARY_WALL ? CORNER_SLIP : 0;
}

/* A reaction has the friction (v - v_hull) where the true force has friction (v - v_s). The difference works
 * on v - v_hull. The side also does the work that the viscous friction dissipates. Both count only at the
 * nodes that are `driven` [node_count]. */
static bool add_face_slip_power(const Assembly *state, const Face *face, double forced, const bool *driven,
                                FluidPower *power, Error *error)
{
    const Mesh *mesh = &state->domain->mesh;
    const SideRole *role = domain_role(state->domain, face);
    const bool admits = side_admits_fluid(role);
    if (forced == 0 && !admits && isinf(role->slip))
        return true;
    const FaceIntegrals integrals = face_integrals(mesh, face);
    for (int a = 0; a < element_nodes(mesh->dim - 1); a++) {
        const int node = mesh_face_node(mesh, face, a);
        double solid[3], own[3], slip[3];
        if (!side_velocity(state, role, node, solid, error) ||
            !swimming_velocity(state, role, node, own, error))
            return false;
        if (role->body == NO_BODY)
            vector_copy(3, solid, own);
        vector_pad(mesh->dim, state->velocity + (long)node * mesh->dim, slip);
        vector_add(3, -1, solid, slip);
        const double viscous = integrals.area[a] * assembly_viscosity_on(state, face) /
                               (forced > 0 ? forced * integrals.size : role->slip);
        const double inflow = admits ? fmax(0, -vector_dot(3, solid, integrals.normal[a])) : 0;
        const double dissipation = viscous * vector_dot(3, slip, slip);
        power->dissipation += dissipation;
        if (driven[node])
            power->work += dissipation + (viscous + state->terms.density * inflow) *
                                             (vector_dot(3, own, slip) + vector_dot(3, own, own));
    }
    return true;
}

bool navier_slip_add_power(const Assembly *state, FluidPower *power, Error *error)
{
    const Domain *domain = state->domain;
    const Mesh *mesh = &domain->mesh;
    ForcedSlip slip = forced_slip_find(state);
    bool *driven = NEW(bool, mesh->node_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int a = 0; side_is_driven(domain_role(domain, face)) && a < element_nodes(mesh->dim - 1); a++)
            driven[mesh_face_node(mesh, face, a)] = true;
    bool ok = true;
    for (const Face *face = mesh->faces; ok && face < mesh->faces + mesh->face_count; face++) {
        const double forced = forced_slip_fraction(state, face, &slip);
        if ((forced > 0 || domain_role(domain, face)->type == BOUNDARY_SLIP) && !domain_on_axis(domain, face))
            ok = add_face_slip_power(state, face, forced, driven, power, error);
    }
    free(driven);
    forced_slip_clear(&slip);
    return ok;
}
