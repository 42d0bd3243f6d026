/* Collects the conditions that the boundary's faces put on each node, resolves those that meet at corners,
 * and converts them to a projector and a Dirichlet value. */
#include "fluid/constraints.h"

#include "base/memory.h"
#include "base/resources.h"
#include "base/vector.h"
#include "domain/contact_line.h"
#include "fem/rigid.h"
#include "mesh/geometry.h"

/* Slip faces whose normals differ by more than 30 degrees meet at a corner, where each constrains
 * the node. */
static const double CORNER_COSINE = 0.866;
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
} NodeConstraints;

/* For each of a face's nodes, the integrals of N n dS and N dS. */
typedef struct {
    double normal[MOST_FACE_NODES][3], area[MOST_FACE_NODES];
    double size; /* the length of the face, or in 3D the square root of its area */
} FaceIntegrals;

static FaceIntegrals face_integrals(const Mesh *mesh, const Face *face)
{
    const int count = element_nodes(mesh->dim - 1);
    FaceIntegrals integrals = {0};
    double unweighted[MOST_FACE_NODES][3] = {{0}};
    for (int q = 0; q < count; q++) {
        Point point;
        face_point(mesh, face, q, &point);
        integrals.size += point.measure;
        for (int a = 0; a < count; a++) {
            const double weight = point.basis->value[element_face_node(face->face, a)] * point.measure;
            vector_add(3, weight * point.ring, point.normal, integrals.normal[a]);
            vector_add(3, weight, point.normal, unweighted[a]);
            integrals.area[a] += weight * point.ring;
        }
    }
    /* On the axis the weight 2 pi r leaves only rounding errors, so the normal is integrated without it. */
    for (int a = 0; mesh->axis != NO_AXIS && a < count; a++)
        if (mesh_node(mesh, mesh_face_node(mesh, face, a))[1 - mesh->axis] < 1e-8 * integrals.size) {
            vector_copy(3, unweighted[a], integrals.normal[a]);
            integrals.area[a] = 0;
        }
    integrals.size = mesh->dim == 3 ? sqrt(integrals.size) : integrals.size;
    return integrals;
}

/* The node's entry in the list, which is added if it is new. */
static NodeConstraint *constraint_at(NodeConstraints *constraints, int node)
{
    if (!constraints->slots[node]) {
        constraints->list[constraints->count] = (NodeConstraint){.node = node};
        constraints->slots[node] = ++constraints->count;
    }
    return &constraints->list[constraints->slots[node] - 1];
}

/* Adds a face's normal to that of a smooth continuation of the same solid, or else starts a new plane. */
static void add_slip_plane(NodeConstraint *constraint, const double normal[3], const SideRole *role)
{
    for (SlipPlane *plane = constraint->planes; plane < constraint->planes + constraint->plane_count; plane++)
        if (plane->role->body == role->body &&
            vector_dot(3, plane->normal, normal) >
                CORNER_COSINE * vector_norm(3, plane->normal) * vector_norm(3, normal)) {
            vector_add(3, 1, normal, plane->normal);
            return;
        }
    if (constraint->plane_count < MOST_PLANES)
        constraint->planes[constraint->plane_count++] = (SlipPlane){{normal[0], normal[1], normal[2]}, role};
}

/* v_s at a node of a side. A wave maker is a slip side that does not move, but whose v_s is its wave's
 * velocity. */
static void solid_velocity(const Assembly *assembly, const SideRole *role, int node, double value[3])
{
    const Mesh *mesh = &assembly->domain->mesh;
    const FlumeEnd *maker = flume_wave_maker(&assembly->flume, role);
    const long body = role->body;
    vector_zero(3, value);
    if (maker) {
        flume_velocity(&assembly->flume, maker, mesh_node(mesh, node), value);
        vector_add(3, maker->current, maker->inward, value);
    }
    if (body != NO_BODY)
        rigid_velocity(mesh->dim, assembly->poses + body * POSE_SIZE,
                       assembly->body_velocities + body * DIRECTIONS, mesh_node(mesh, node), value);
}

/* Adds friction (v - v_s) at the face's node a, where `friction` is mu / L times the integral of N dS. */
static void add_navier_slip(Assembly *assembly, const Face *face, int a, double friction)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const int local = element_face_node(face->face, a), node = mesh_face_node(mesh, face, a);
    double solid[3];
    solid_velocity(assembly, domain_role(assembly->domain, face), node, solid);
    assembly->friction[node] += friction;
    vector_add(mesh->dim, friction, solid, assembly_force(assembly, face->cell, local));
    for (int i = 0; i < mesh->dim; i++)
        *assembly_entry(assembly, face->cell, local, i, local, i) += friction;
}

/* Water that enters through a wave maker must bring the wave's vertical velocity with it. That is imposed
 * weakly, by adding rho max(0, -v_s.n) to mu / L. */
static double inflow_friction(const Assembly *assembly, const SideRole *role, int node)
{
    const FlumeEnd *maker = flume_wave_maker(&assembly->flume, role);
    if (!maker)
        return 0;
    double velocity[3];
    solid_velocity(assembly, role, node, velocity);
    return assembly->terms.density * fmax(0, vector_dot(3, velocity, maker->inward));
}

static Precedence precedence_of(const SideRole *role)
{
    if (role->type == BOUNDARY_WALL)
        return role->body == NO_BODY ? PRECEDENCE_WALL : PRECEDENCE_HULL;
    if (role->type == BOUNDARY_VELOCITY)
        return role->section->leaky ? PRECEDENCE_LEAKY : PRECEDENCE_VELOCITY;
    return PRECEDENCE_NONE;
}

/* Records the face's condition at each of its nodes' periodic masters, and adds its Navier slip. */
static void collect_face(Assembly *assembly, const Face *face, NodeConstraints *constraints)
{
    const Domain *domain = assembly->domain;
    const SideRole *role = domain_role(domain, face);
    const bool axis = domain_on_axis(domain, face);
    const bool contact_line_slip = role->type == BOUNDARY_WALL && face_touches_contact_line(domain, face) &&
                                   !face_pins_contact_line(domain, face);
    const bool slips = axis || contact_line_slip || role->type == BOUNDARY_SLIP;
    const Precedence precedence = slips ? PRECEDENCE_NONE : precedence_of(role);
    if (!slips && !precedence && role->type != BOUNDARY_OUTLET)
        return;
    const FaceIntegrals integrals = precedence ? (FaceIntegrals){0} : face_integrals(&domain->mesh, face);
    for (int a = 0; a < element_nodes(domain->mesh.dim - 1); a++) {
        const int node = mesh_face_node(&domain->mesh, face, a);
        NodeConstraint *constraint = constraint_at(constraints, domain->master[node]);
        if (role->body != NO_BODY)
            assembly->bodies[node] = role->body;
        if (precedence > constraint->precedence) {
            constraint->precedence = precedence;
            constraint->role = role;
        } else if (slips) {
            add_slip_plane(constraint, integrals.normal[a], role);
            if (!axis)
                add_navier_slip(assembly, face, a,
                                integrals.area[a] * (assembly->terms.viscosity /
                                                         (contact_line_slip ? integrals.size : role->slip) +
                                                     inflow_friction(assembly, role, node)));
        } else if (!precedence) {
            vector_add(3, 1, integrals.normal[a], constraint->outlet);
        }
    }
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
        solid_velocity(assembly, constraint->role, constraint->node, solid);
        if (constraint->role->type == BOUNDARY_VELOCITY &&
            !expression_at(constraint->role->section->velocity, mesh->dim, mesh_node(mesh, constraint->node),
                           assembly->clock.time, solid, error))
            return false;
        vector_zero(dim * dim, projector);
        vector_copy(dim, solid, dirichlet);
        return true;
    }
    for (const SlipPlane *plane = constraint->planes; plane < constraint->planes + constraint->plane_count;
         plane++) {
        solid_velocity(assembly, plane->role, constraint->node, solid);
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

/* An enclosed incompressible fluid has no solution unless the prescribed velocities' net flux is zero. */
static bool check_inflow(const Assembly *assembly, Error *error)
{
    const Mesh *mesh = &assembly->domain->mesh;
    double net = 0, gross = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(assembly->domain, face)->type != BOUNDARY_VELOCITY)
            continue;
        const FaceIntegrals integrals = face_integrals(mesh, face);
        for (int a = 0; a < element_nodes(mesh->dim - 1); a++) {
            const double *v = assembly->dirichlet + (long)mesh_face_node(mesh, face, a) * mesh->dim;
            net -= integrals.area[a] > 0 ? vector_dot(mesh->dim, integrals.normal[a], v) : 0;
            gross += integrals.area[a] * vector_norm(mesh->dim, v);
        }
    }
    if (fabs(net) > MOST_NET_INFLOW * gross)
        return fail_input(error,
                          "%s: the sides' velocities give a net %s of %.4g, but the domain is closed and "
                          "the fluid incompressible. Balance them, or make a side `type = outflow`",
                          assembly->domain->setup->name, net > 0 ? "inflow" : "outflow", fabs(net));
    return true;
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
        RESIZE(NodeConstraint, NULL, mesh->face_count * element_nodes(mesh->dim - 1)), 0};
    for (int f = 0; f < mesh->face_count; f++)
        collect_face(assembly, &mesh->faces[f], &constraints);
    bool ok = true;
    for (int k = 0; ok && k < constraints.count; k++)
        ok = apply_constraint(assembly, &constraints.list[k], error);
    for (long node = 0; domain->period_count && node < mesh->node_count; node++) {
        vector_copy(dim * dim, assembly->projectors + domain->master[node] * dim * dim,
                    assembly->projectors + node * dim * dim);
        vector_copy(dim, assembly->dirichlet + domain->master[node] * dim, assembly->dirichlet + node * dim);
    }
    free(constraints.slots);
    free(constraints.list);
    return ok && (!fluid_is_enclosed(domain) || check_inflow(assembly, error));
}
