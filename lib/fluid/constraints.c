/* Collects the conditions that the boundary's faces put on each node, resolves those that meet at corners,
 * and converts them to a projector and a Dirichlet value. */
#include "fluid/constraints.h"

#include "base/memory.h"
#include "base/resources.h"
#include "base/vector.h"
#include "domain/contact_line.h"
#include "domain/convex_corners.h"
#include "fluid/navier_slip.h"
#include "fluid/side_velocity.h"
#include "mesh/pieces.h"

/* The net inflow to an enclosed fluid that a coarse mesh may explain, as a fraction of the integral of |v|
 * over the sides with a prescribed velocity. */
static const double MOST_NET_INFLOW = 0.01;

/* Which full Dirichlet condition a node takes where sides meet: the highest. Any of them overrides slip. */
typedef enum {
    PRECEDENCE_NONE,
    PRECEDENCE_VELOCITY,
    PRECEDENCE_WALL,
    PRECEDENCE_LEAKY,
    PRECEDENCE_HULL
} Precedence;

/* One condition v.n = v_s.n at a node. The normal is summed over the faces, and is not of unit length. */
typedef struct {
    double normal[3];
    const SideRole *role;
} SlipPlane;

enum { MOST_PLANES = 4 };

/* All the conditions on one node. */
typedef struct {
    int node;
    Precedence precedence;
    const SideRole *role; /* of the side with that precedence */
    int plane_count;
    SlipPlane planes[MOST_PLANES];
    double outlet[3]; /* an outlet's normal, or zero */
} NodeConstraint;

/* The nodes that have any condition. */
typedef struct {
    int *slots; /* [node_count]: 1 + the node's index in the list, or 0 */
    NodeConstraint *list;
    int count;
    ForcedSlip forced;
} NodeConstraints;

/* The node's entry in the list, which is added if it is new. */
static NodeConstraint *constraint_at(NodeConstraints *constraints, int node)
{
    if (!constraints->slots[node]) {
        constraints->list[constraints->count] = (NodeConstraint){.node = node};
        constraints->slots[node] = ++constraints->count;
    }
    return &constraints->list[constraints->slots[node] - 1];
}

/* Adds a face's normal to that of the same solid, if that is smooth or `convex` at the node, or else starts a
 * new plane. The summed normal lets no net flux through the solid. */
static void add_slip_plane(NodeConstraint *constraint, const double normal[3], const SideRole *role,
                           bool convex)
{
    for (SlipPlane *plane = constraint->planes; plane < constraint->planes + constraint->plane_count; plane++)
        if (plane->role->body == role->body &&
            (convex || vector_dot(3, plane->normal, normal) >
                           CORNER_COSINE * vector_norm(3, plane->normal) * vector_norm(3, normal))) {
            vector_add(3, 1, normal, plane->normal);
            return;
        }
    if (constraint->plane_count < MOST_PLANES)
        constraint->planes[constraint->plane_count++] = (SlipPlane){{normal[0], normal[1], normal[2]}, role};
}

static Precedence precedence_of(const SideRole *role)
{
    if (role->type == BOUNDARY_WALL)
        return role->body == NO_BODY ? PRECEDENCE_WALL : PRECEDENCE_HULL;
    if (role->type == BOUNDARY_VELOCITY)
        return role->section->leaky ? PRECEDENCE_LEAKY : PRECEDENCE_VELOCITY;
    return PRECEDENCE_NONE;
}

/* A slip side that is `pinned` holds the fluid on the contact line, as a no-slip side does. */
static Precedence precedence_at_pin(const Domain *domain, const Face *face, int node)
{
    const SideRole *role = domain_role(domain, face);
    if (role->type != BOUNDARY_SLIP || domain->surface_index[node] < 0 ||
        !(side_is_pinned(domain, role) || node_is_held_by_tension(domain, node)) ||
        domain_on_axis(domain, face))
        return PRECEDENCE_NONE;
    return role->body == NO_BODY ? PRECEDENCE_WALL : PRECEDENCE_HULL;
}

/* Records the face's condition at each of its nodes' periodic masters, and adds its Navier slip. */
static bool collect_face(Assembly *assembly, const Face *face, NodeConstraints *constraints, Error *error)
{
    const Domain *domain = assembly->domain;
    const SideRole *role = domain_role(domain, face);
    const bool axis = domain_on_axis(domain, face);
    const double forced = forced_slip_fraction(assembly, face, &constraints->forced);
    const bool slips = axis || forced > 0 || role->type == BOUNDARY_SLIP;
    const Precedence precedence = slips ? PRECEDENCE_NONE : precedence_of(role);
    if (!slips && !precedence && role->type != BOUNDARY_OUTLET)
        return true;
    const FaceIntegrals integrals = precedence ? (FaceIntegrals){0} : face_integrals(&domain->mesh, face);
    for (int a = 0; a < element_nodes(domain->mesh.dim - 1); a++) {
        const int node = mesh_face_node(&domain->mesh, face, a);
        NodeConstraint *constraint = constraint_at(constraints, domain->master[node]);
        if (role->body != NO_BODY)
            assembly->bodies[node] = role->body;
        const Precedence at_node = precedence ? precedence : precedence_at_pin(domain, face, node);
        if (at_node > constraint->precedence) {
            constraint->precedence = at_node;
            constraint->role = role;
        } else if (slips) {
            add_slip_plane(constraint, integrals.normal[a], role, constraints->forced.convex[node]);
            if (!axis && !navier_slip_add(assembly, face, a, &integrals,
                                          forced > 0 ? forced * integrals.size : role->slip, error))
                return false;
        } else if (!precedence) {
            vector_add(3, 1, integrals.normal[a], constraint->outlet);
        }
    }
    return true;
}

/* Adds the condition d.v = d.solid to a node, for the direction d, by a step of Gram-Schmidt. With the node's
 * projector P and e = P d,
 *
 *     dirichlet += e (d.solid - d.dirichlet) / e.e,    P -= e e' / e.e.
 *
 * If |e| <= least |d|, earlier conditions already fix that direction, and nothing is done. */
static void constrain_direction(long dim, const double direction[3], const double solid[3], double least,
                                double *projector, double *dirichlet)
{
    double projected[3] = {0};
    for (long i = 0; i < dim; i++)
        projected[i] = vector_dot(dim, projector + i * dim, direction);
    const double square = vector_dot(3, projected, projected);
    if (square <= least * least * vector_dot(3, direction, direction))
        return;
    vector_add(dim, (vector_dot(dim, direction, solid) - vector_dot(dim, direction, dirichlet)) / square,
               projected, dirichlet);
    for (long i = 0; i < dim; i++)
        vector_add(dim, -projected[i] / square, projected, projector + i * dim);
}

/* Sets a node's projector and Dirichlet value. An outlet's tangents are the axes less their normal parts. */
static bool apply_constraint(Assembly *assembly, const NodeConstraint *constraint, Error *error)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const long dim = mesh->dim;
    double *projector = assembly->projectors + constraint->node * dim * dim,
           *dirichlet = assembly->dirichlet + constraint->node * dim;
    double solid[3] = {0};
    if (constraint->precedence) {
        if (!side_velocity(assembly, constraint->role, constraint->node, solid, error))
            return false;
        vector_zero(dim * dim, projector);
        vector_copy(dim, solid, dirichlet);
        return true;
    }
    for (const SlipPlane *plane = constraint->planes; plane < constraint->planes + constraint->plane_count;
         plane++) {
        if (!side_velocity(assembly, plane->role, constraint->node, solid, error))
            return false;
        constrain_direction(dim, plane->normal, solid, 1e-3, projector, dirichlet);
    }
    const double square = vector_dot(3, constraint->outlet, constraint->outlet);
    for (int i = 0; square > 0 && i < dim; i++) {
        double tangent[3] = {0};
        tangent[i] = 1;
        vector_add(3, -constraint->outlet[i] / square, constraint->outlet, tangent);
        if (vector_norm(3, tangent) > 0.5)
            constrain_direction(dim, tangent, (const double[3]){0}, 0.5, projector, dirichlet);
    }
    return true;
}

/* Gives the face's middle node the normal velocity that makes up for the flux that its other nodes have lost
 * to other sides. */
static bool restore_flux(Assembly *assembly, const Face *face, const NodeConstraints *constraints,
                         Error *error)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    const SideRole *role = domain_role(domain, face);
    const int count = element_nodes(mesh->dim - 1);
    for (int a = 0; a < count; a++) {
        const int node = domain->master[mesh_face_node(mesh, face, a)];
        const SideRole *holder = constraints->list[constraints->slots[node] - 1].role;
        if (!holder || holder == role)
            continue;
        const FaceIntegrals integrals = face_integrals(mesh, face);
        double lost[3];
        if (!side_velocity(assembly, role, node, lost, error))
            return false;
        vector_add(mesh->dim, -1, assembly->dirichlet + (long)node * mesh->dim, lost);
        const double *normal = integrals.normal[count / 2];
        if (integrals.area[a] > 0)
            vector_add(mesh->dim, vector_dot(3, integrals.normal[a], lost) / vector_dot(3, normal, normal),
                       normal, assembly->dirichlet + (long)mesh_face_node(mesh, face, count / 2) * mesh->dim);
    }
    return true;
}

/* The flow that is prescribed into one connected piece of the fluid. */
typedef struct {
    double net, gross; /* the integrals of the inward normal velocity, and of the speed */
    bool open;         /* it has an open side or a free surface */
} PieceInflow;

/* An enclosed piece of incompressible fluid has no solution unless the prescribed velocities' net flux is
 * zero. */
static bool check_inflow(const Assembly *assembly, Error *error)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    bool prescribed = false;
    for (const SideRole *role = domain->roles; role < domain->roles + mesh->side_count; role++)
        prescribed |= role->section && role->section->type == BOUNDARY_VELOCITY;
    if (!prescribed)
        return true;
    int *pieces = mesh_pieces(mesh, domain->master);
    PieceInflow *inflows = NEW(PieceInflow, mesh->cell_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        PieceInflow *inflow = &inflows[pieces[face->cell]];
        inflow->open |= boundary_is_open(role->type) || role->type == BOUNDARY_SURFACE;
        if (inflow->open || !role->section || role->section->type != BOUNDARY_VELOCITY)
            continue;
        const FaceIntegrals integrals = face_integrals(mesh, face);
        for (int a = 0; a < element_nodes(mesh->dim - 1); a++) {
            const double *v = assembly->dirichlet + (long)mesh_face_node(mesh, face, a) * mesh->dim;
            inflow->net -= integrals.area[a] > 0 ? vector_dot(mesh->dim, integrals.normal[a], v) : 0;
            inflow->gross += integrals.area[a] * vector_norm(mesh->dim, v);
        }
    }
    bool ok = true;
    for (int cell = 0; ok && cell < mesh->cell_count; cell++) {
        const PieceInflow *inflow = &inflows[cell];
        if (!inflow->open && fabs(inflow->net) > MOST_NET_INFLOW * inflow->gross)
            ok = fail_input(
                error,
                "%s: the sides' velocities give a net %s of %.4g, but the domain is closed round %s and "
                "the fluid incompressible. Balance them, or make a side there `type = outflow`",
                domain->setup->name, inflow->net > 0 ? "inflow" : "outflow", fabs(inflow->net),
                place_name(mesh->dim, mesh_cell_centre(mesh, cell)).text);
    }
    free(inflows);
    free(pieces);
    return ok;
}

bool assembly_add_constraints(Assembly *assembly, Error *error)
{
    const Domain *domain = assembly->domain;
    const Mesh *mesh = &domain->mesh;
    const long dim = mesh->dim;
#pragma omp parallel for if (mesh->cell_count > THREADED_CELLS)
    for (long node = 0; node < mesh->node_count; node++) {
        assembly->bodies[node] = NO_BODY;
        for (long i = 0; i < dim; i++)
            assembly->projectors[(node * dim + i) * dim + i] = 1;
    }
    NodeConstraints constraints = {
        NEW(int, mesh->node_count),
        RESIZE(NodeConstraint, NULL, mesh->face_count * element_nodes(mesh->dim - 1)), 0,
        forced_slip_find(assembly)};
    bool ok = true;
    for (int f = 0; ok && f < mesh->face_count; f++)
        ok = collect_face(assembly, &mesh->faces[f], &constraints, error);
    for (int k = 0; ok && k < constraints.count; k++)
        ok = apply_constraint(assembly, &constraints.list[k], error);
    for (const Face *face = mesh->faces; ok && face < mesh->faces + mesh->face_count; face++)
        if (side_admits_fluid(domain_role(domain, face)) && !domain_on_axis(domain, face))
            ok = restore_flux(assembly, face, &constraints, error);
    for (long node = 0; domain->period_count && node < mesh->node_count; node++) {
        vector_copy(dim * dim, assembly->projectors + domain->master[node] * dim * dim,
                    assembly->projectors + node * dim * dim);
        vector_copy(dim, assembly->dirichlet + domain->master[node] * dim, assembly->dirichlet + node * dim);
    }
    free(constraints.slots);
    free(constraints.list);
    forced_slip_clear(&constraints.forced);
    return ok && check_inflow(assembly, error);
}
