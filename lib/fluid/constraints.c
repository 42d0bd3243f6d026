#include "fluid/constraints.h"

#include "base/memory.h"
#include "base/resources.h"
#include "base/vector.h"
#include "domain/contact_line.h"
#include "fem/rigid.h"
#include "mesh/geometry.h"

/* Faces whose normals differ by more than 30 degrees meet at a corner, and each holds the node. */
static const double SMOOTH = 0.866;
/* Net inflow to a closed domain, as a share of all that crosses its sides, that a coarse mesh may explain. */
static const double LEAK = 0.01;

/* At a shared node the highest wins. */
typedef enum { RANK_NONE, RANK_VELOCITY, RANK_WALL, RANK_LEAKY, RANK_HULL } Rank;

typedef struct {
    double normal[3];
    const SideRole *role;
} SlipPlane;

enum { MOST_PLANES = 4 };

typedef struct {
    int node;
    Rank rank;
    const SideRole *role; /* of that rank */
    int plane_count;
    SlipPlane planes[MOST_PLANES];
    double outlet[3]; /* an outlet's normal, or zero */
} Hold;

typedef struct {
    int *slots; /* [node_count]: 1 + the node's place in the list, or 0 */
    Hold *list;
    int count;
} Holds;

/* A face's integrals of each shape function. */
typedef struct {
    double normal[MOST_FACE_NODES][3], area[MOST_FACE_NODES];
    double size;
} FaceIntegrals;

static FaceIntegrals face_moments(const Mesh *mesh, const Face *face)
{
    const int count = element_nodes(mesh->dim - 1);
    FaceIntegrals moments = {0};
    double plain[MOST_FACE_NODES][3] = {{0}};
    for (int q = 0; q < count; q++) {
        Point point;
        face_point(mesh, face, q, &point);
        moments.size += point.measure;
        for (int a = 0; a < count; a++) {
            const double weight = point.basis->value[element_face_node(face->face, a)] * point.measure;
            vector_add(3, weight * point.ring, point.normal, moments.normal[a]);
            vector_add(3, weight, point.normal, plain[a]);
            moments.area[a] += weight * point.ring;
        }
    }
    /* On the axis the ring leaves nothing of the integral but rounding. */
    for (int a = 0; mesh->axis != NO_AXIS && a < count; a++)
        if (mesh_node(mesh, mesh_face_node(mesh, face, a))[1 - mesh->axis] < 1e-8 * moments.size) {
            vector_copy(3, plain[a], moments.normal[a]);
            moments.area[a] = 0;
        }
    moments.size = mesh->dim == 3 ? sqrt(moments.size) : moments.size;
    return moments;
}

static Hold *hold_at(Holds *holds, int node)
{
    if (!holds->slots[node]) {
        holds->list[holds->count] = (Hold){.node = node};
        holds->slots[node] = ++holds->count;
    }
    return &holds->list[holds->slots[node] - 1];
}

static void add_plane(Hold *hold, const double normal[3], const SideRole *role)
{
    for (SlipPlane *plane = hold->planes; plane < hold->planes + hold->plane_count; plane++)
        if (plane->role->body == role->body &&
            vector_dot(3, plane->normal, normal) >
                SMOOTH * vector_norm(3, plane->normal) * vector_norm(3, normal)) {
            vector_add(3, 1, normal, plane->normal);
            return;
        }
    if (hold->plane_count < MOST_PLANES)
        hold->planes[hold->plane_count++] = (SlipPlane){{normal[0], normal[1], normal[2]}, role};
}

/* A wave maker is a slip side that stays put, but has its wave's velocity. */
static void solid_velocity(const Assembly *assembly, const SideRole *role, int node, double value[3])
{
    const Mesh *mesh = &assembly->domain->mesh;
    const FlumeEnd *maker = flume_maker(&assembly->flume, role);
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

/* Navier's stress, viscosity / length times the sliding velocity, lumped at the face's node a. */
static void add_friction(Assembly *assembly, const Face *face, int a, double friction)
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

/* Per area. Water that a wave maker lets in brings the wave's upward velocity with it. */
static double inflow_friction(const Assembly *assembly, const SideRole *role, int node)
{
    const FlumeEnd *maker = flume_maker(&assembly->flume, role);
    if (!maker)
        return 0;
    double velocity[3];
    solid_velocity(assembly, role, node, velocity);
    return assembly->flow.density * fmax(0, vector_dot(3, velocity, maker->inward));
}

static Rank rank_of(const SideRole *role)
{
    if (role->type == BOUNDARY_WALL)
        return role->body == NO_BODY ? RANK_WALL : RANK_HULL;
    if (role->type == BOUNDARY_VELOCITY)
        return role->section->leaky ? RANK_LEAKY : RANK_VELOCITY;
    return RANK_NONE;
}

/* A waterline cannot move over a wall without slip, so the faces that touch it slip, by their own length. */
static void hold_face(Assembly *assembly, const Face *face, Holds *holds)
{
    const Domain *domain = assembly->domain;
    const SideRole *role = domain_role(domain, face);
    const bool axis = domain_on_axis(domain, face);
    const bool waterline = role->type == BOUNDARY_WALL && face_touches_contact_line(domain, face) &&
                           !face_pins_contact_line(domain, face);
    const bool slips = axis || waterline || role->type == BOUNDARY_SLIP;
    const Rank rank = slips ? RANK_NONE : rank_of(role);
    if (!slips && !rank && role->type != BOUNDARY_OUTLET)
        return;
    const FaceIntegrals moments = rank ? (FaceIntegrals){0} : face_moments(&domain->mesh, face);
    for (int a = 0; a < element_nodes(domain->mesh.dim - 1); a++) {
        const int node = mesh_face_node(&domain->mesh, face, a);
        Hold *hold = hold_at(holds, domain->master[node]);
        if (role->body != NO_BODY)
            assembly->bodies[node] = role->body;
        if (rank > hold->rank) {
            hold->rank = rank;
            hold->role = role;
        } else if (slips) {
            add_plane(hold, moments.normal[a], role);
            if (!axis)
                add_friction(assembly, face, a,
                             moments.area[a] *
                                 (assembly->flow.viscosity / (waterline ? moments.size : role->slip) +
                                  inflow_friction(assembly, role, node)));
        } else if (!rank) {
            vector_add(3, 1, moments.normal[a], hold->outlet);
        }
    }
}

/* Prescribes direction . v = direction . solid, if more than the share `least` of that direction is free. */
static void prescribe(long dim, const double direction[3], const double solid[3], double least, double *free,
                      double *given)
{
    double left[3] = {0};
    for (long i = 0; i < dim; i++)
        left[i] = vector_dot(dim, free + i * dim, direction);
    const double square = vector_dot(3, left, left);
    if (square <= least * least * vector_dot(3, direction, direction))
        return;
    vector_add(dim, (vector_dot(dim, direction, solid) - vector_dot(dim, direction, given)) / square, left,
               given);
    for (long i = 0; i < dim; i++)
        vector_add(dim, -left[i] / square, left, free + i * dim);
}

static bool apply_hold(Assembly *assembly, const Hold *hold, Error *error)
{
    const Mesh *mesh = &assembly->domain->mesh;
    const long dim = mesh->dim;
    double *free = assembly->free + hold->node * dim * dim, *given = assembly->given + hold->node * dim;
    double solid[3] = {0};
    if (hold->rank) {
        solid_velocity(assembly, hold->role, hold->node, solid);
        if (hold->role->type == BOUNDARY_VELOCITY &&
            !expression_at(hold->role->section->velocity, mesh->dim, mesh_node(mesh, hold->node),
                           assembly->clock.time, solid, error))
            return false;
        vector_zero(dim * dim, free);
        vector_copy(dim, solid, given);
        return true;
    }
    for (const SlipPlane *plane = hold->planes; plane < hold->planes + hold->plane_count; plane++) {
        solid_velocity(assembly, plane->role, hold->node, solid);
        prescribe(dim, plane->normal, solid, 1e-3, free, given);
    }
    const double square = vector_dot(3, hold->outlet, hold->outlet);
    for (int i = 0; square > 0 && i < dim; i++) {
        double tangent[3] = {0};
        tangent[i] = 1;
        vector_add(3, -hold->outlet[i] / square, hold->outlet, tangent);
        if (vector_norm(3, tangent) > 0.5)
            prescribe(dim, tangent, (const double[3]){0}, 0.5, free, given);
    }
    return true;
}

static bool check_inflow(const Assembly *assembly, Error *error)
{
    const Mesh *mesh = &assembly->domain->mesh;
    double net = 0, gross = 0;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        if (domain_role(assembly->domain, face)->type != BOUNDARY_VELOCITY)
            continue;
        const FaceIntegrals moments = face_moments(mesh, face);
        for (int a = 0; a < element_nodes(mesh->dim - 1); a++) {
            const double *v = assembly->given + (long)mesh_face_node(mesh, face, a) * mesh->dim;
            net -= moments.area[a] > 0 ? vector_dot(mesh->dim, moments.normal[a], v) : 0;
            gross += moments.area[a] * vector_norm(mesh->dim, v);
        }
    }
    if (fabs(net) > LEAK * gross)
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
            assembly->free[(node * dim + i) * dim + i] = 1;
    }
    Holds holds = {NEW(int, mesh->node_count),
                   RESIZE(Hold, NULL, mesh->face_count * element_nodes(mesh->dim - 1)), 0};
    for (int f = 0; f < mesh->face_count; f++)
        hold_face(assembly, &mesh->faces[f], &holds);
    bool ok = true;
    for (int k = 0; ok && k < holds.count; k++)
        ok = apply_hold(assembly, &holds.list[k], error);
    for (long node = 0; domain->period_count && node < mesh->node_count; node++) {
        vector_copy(dim * dim, assembly->free + domain->master[node] * dim * dim,
                    assembly->free + node * dim * dim);
        vector_copy(dim, assembly->given + domain->master[node] * dim, assembly->given + node * dim);
    }
    free(holds.slots);
    free(holds.list);
    return ok && (!hydrostatic_closed(domain) || check_inflow(assembly, error));
}
