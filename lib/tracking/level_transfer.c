/* Interpolates with the old cells' shape functions, and projects by solve/lumped_projection.h. */
#include "tracking/level_transfer.h"

#include "base/memory.h"
#include "base/vector.h"
#include "domain/arrays.h"
#include "domain/convex_corners.h"
#include "domain/hull_approach.h"
#include "fem/rigid.h"
#include "mesh/face_patch.h"
#include "mesh/geometry.h"
#include "solve/lumped_projection.h"

enum { CELL_NODES = 9 };

typedef struct {
    Vec2 x;
    int cell, index;
} KnownNode;

static int by_position(const void *a, const void *b)
{
    const Vec2 p = ((const KnownNode *)a)->x, q = ((const KnownNode *)b)->x;
    return p.x != q.x ? (p.x > q.x) - (p.x < q.x) : (p.y > q.y) - (p.y < q.y);
}

/* Most nodes have not moved, and are found by a search for their position. */
Location *locate_new_nodes(const Mesh *old, const Mesh *mesh)
{
    KnownNode *known = NEW(KnownNode, old->node_count);
    for (int cell = 0; cell < old->cell_count; cell++)
        for (int n = 0; n < CELL_NODES; n++)
            known[mesh_cell(old, cell)[n]] =
                (KnownNode){vec2_at(mesh_node(old, mesh_cell(old, cell)[n])), cell, n};
    qsort(known, (size_t)old->node_count, sizeof *known, by_position);
    Locator *locator = locator_new(old);
    Location *locations = NEW(Location, mesh->node_count);
    for (int n = 0; n < mesh->node_count; n++) {
        const KnownNode *same = bsearch(&(KnownNode){.x = vec2_at(mesh_node(mesh, n))}, known,
                                        (size_t)old->node_count, sizeof *known, by_position);
        locations[n] = same ? (Location){.cell = same->cell} : locator_find(locator, mesh_node(mesh, n));
        if (same)
            vector_copy(2, element_at_nodes(2)[same->index].place, locations[n].place);
    }
    locator_free(locator);
    free(known);
    return locations;
}

/* Arrays of the old mesh (`from`) and of the new one, each with the present level and the past ones. */
typedef struct {
    double *from, *from_past, *to, *to_past;
} FieldLevels;

static bool field_levels(const TrackedState *old, const Frame *frame, const Domain *domain, Frame *rebuilt,
                         const char *name, FieldLevels *field, Error *error)
{
    field->to = domain_reserve(domain, rebuilt, name);
    field->to_past = clock_reserve_past(rebuilt, name, domain_extent(domain, name), old->clock.levels);
    return (field->from = domain_reals(old->domain, frame, name, error)) &&
           (field->from_past = domain_past(old->domain, &old->clock, frame, name, error));
}

static Vec2 interpolate_at(const int *nodes, const Basis *basis, const double *field)
{
    Vec2 value = {0};
    for (int a = 0; a < CELL_NODES; a++)
        value = vec2_add(value, basis->value[a], vec2_at(field + 2L * nodes[a]));
    return value;
}

static void transfer_nodes(const TrackedState *old, const Location *locations, const Mesh *mesh,
                           const FieldLevels *velocity, double *past_nodes)
{
    const long from_size = 2L * old->before.node_count, size = 2L * mesh->node_count;
    for (long n = 0; n < mesh->node_count; n++) {
        const int *nodes = mesh_cell(&old->before, locations[n].cell);
        Basis basis;
        element_basis(2, locations[n].place, &basis);
        const Vec2 start = interpolate_at(nodes, &basis, old->before.nodes);
        vec2_put(interpolate_at(nodes, &basis, velocity->from), velocity->to + 2 * n);
        for (long k = 0; k < old->clock.levels; k++) {
            const Vec2 moved =
                vec2_minus(interpolate_at(nodes, &basis, old->before.nodes + k * from_size), start);
            vec2_put(vec2_add(vec2_at(mesh->nodes + 2 * n), 1, moved), past_nodes + k * size + 2 * n);
            vec2_put(interpolate_at(nodes, &basis, velocity->from_past + k * from_size),
                     velocity->to_past + k * size + 2 * n);
        }
    }
}

/* The pressure is only a guess, so each cell takes the linear function of the old cell under its centre. */
static void transfer_pressure(const TrackedState *old, const Location *locations, const Mesh *mesh,
                              const FieldLevels *pressure)
{
    for (long k = -1; k < old->clock.levels; k++) {
        const double *from = k < 0 ? pressure->from : pressure->from_past + 3 * k * old->before.cell_count;
        double *to = k < 0 ? pressure->to : pressure->to_past + 3 * k * mesh->cell_count;
        for (int cell = 0; cell < mesh->cell_count; cell++, to += 3) {
            const int source = locations[mesh_cell(mesh, cell)[CELL_NODES / 2]].cell;
            vector_copy(3, from + 3L * source, to);
            to[0] += vec2_dot(vec2_at(to + 1), vec2_minus(vec2_at(mesh_cell_centre(mesh, cell)),
                                                          vec2_at(mesh_cell_centre(&old->before, source))));
        }
    }
}

/* The normals along which a node's velocity is not free, summed over its faces, and their sides. */
typedef struct {
    int count;
    Vec2 normals[2];
    const SideRole *roles[2];
} NodeNormals;

/* The rule is that of fluid/constraints.h. */
static void add_normal(NodeNormals *node, Vec2 normal, const SideRole *role, bool convex)
{
    if (node->count == 1 && node->roles[0]->body == role->body &&
        (convex || vec2_dot(vec2_unit(normal), vec2_unit(node->normals[0])) > CORNER_COSINE))
        node->normals[0] = vec2_add(node->normals[0], 1, normal);
    else if (node->count < 2) {
        node->normals[node->count] = normal;
        node->roles[node->count++] = role;
    }
}

/* By Simpson's rule, the integral of N n dS at a face's node is along the normal there. The caller frees the
 * result. */
static NodeNormals *find_normals(const Domain *domain, const double *nodes)
{
    const Mesh *mesh = &domain->mesh;
    NodeNormals *all = NEW(NodeNormals, mesh->node_count);
    bool *convex = convex_corners(domain, NULL);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
        const SideRole *role = domain_role(domain, face);
        if (role->type == BOUNDARY_SURFACE || boundary_is_open(role->type))
            continue;
        Vec2 x[3];
        for (int k = 0; k < 3; k++)
            x[k] = vec2_at(nodes + 2L * mesh_outward_node(mesh, face, k));
        const Vec2 bend = vec2_add(vec2_add(x[0], 1, x[2]), -2, x[1]);
        for (int k = 0; k < 3; k++)
            add_normal(&all[mesh_outward_node(mesh, face, k)],
                       vec2_right(vec2_add(vec2_minus(x[2], x[0]), 2 * (k - 1), bend)), role,
                       convex[mesh_outward_node(mesh, face, k)]);
    }
    free(convex);
    return all;
}

/* Whether a point of a hull was wetted in the old mesh, to within a tenth of `finest`. */
static bool was_wetted(const TrackedState *old, int body, Vec2 x)
{
    const Mesh *mesh = &old->before;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int k = 0; k < 2 && domain_role(old->domain, face)->body == body; k++)
            if (vec2_distance_to_segment(x, vec2_at(mesh_node(mesh, mesh_face_node(mesh, face, k))),
                                         vec2_at(mesh_node(mesh, mesh_face_node(mesh, face, k + 1)))) <
                old->finest / 10)
                return true;
    return false;
}

static bool *mark_wetted_nodes(const TrackedState *old, const Domain *domain)
{
    const Mesh *mesh = &domain->mesh;
    bool *wetted = NEW(bool, mesh->node_count);
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int k = 0, body = domain_role(domain, face)->body; k < 3 && body != NO_BODY; k++)
            wetted[mesh_face_node(mesh, face, k)] =
                was_wetted(old, body, vec2_at(mesh_node(mesh, mesh_face_node(mesh, face, k))));
    return wetted;
}

/* A side that has a velocity of its own keeps the interpolated one. Sets the projector [2][2] too. */
static void impose_at_node(const TimeLevel *level, long n, const NodeNormals *node, bool wetted,
                           double *projector)
{
    Vec2 v = vec2_at(level->velocity + 2 * n), along = {0};
    for (int k = 0; k < node->count; k++) {
        const SideRole *role = node->roles[k];
        const long body = role->body;
        const Vec2 normal = vec2_unit(node->normals[k]);
        double solid[3] = {0};
        if (body != NO_BODY)
            rigid_velocity(2, level->poses + body * POSE_SIZE, level->body_velocities + body * DIRECTIONS,
                           level->nodes + 2 * n, solid);
        const bool driven = role->section && (role->section->type == BOUNDARY_VELOCITY ||
                                              boundary_is_permeable(role->section));
        const Vec2 change = k ? along : normal;
        if (!driven && (body == NO_BODY || wetted || vec2_dot(vec2_minus(v, vec2_at(solid)), normal) < 0) &&
            fabs(vec2_dot(change, normal)) > 0.1)
            v = vec2_add(v, vec2_dot(vec2_minus(vec2_at(solid), v), normal) / vec2_dot(change, normal),
                         change);
        along = k ? (Vec2){0} : vec2_right(normal);
    }
    vec2_put(v, level->velocity + 2 * n);
    vec2_put(node->count ? vec2_times(along.x, along) : (Vec2){1, 0}, projector);
    vec2_put(node->count ? vec2_times(along.y, along) : (Vec2){0, 1}, projector + 2);
}

/* `wetted` is [node_count], and `projectors` is [node_count][2][2]. */
static void impose_solids(const Domain *domain, const TimeLevel *level, const bool *wetted,
                          double *projectors)
{
    NodeNormals *normals = find_normals(domain, level->nodes);
    for (long n = 0; n < domain->mesh.node_count; n++)
        impose_at_node(level, n, &normals[n], wetted[n], projectors + 4 * n);
    free(normals);
}

/* A level from before an impact has liquid that moves into the hull. The difference formula needs that
 * velocity, or the liquid would gain momentum that the body does not lose. So the old level's approach is
 * interpolated to the `wetted` nodes of the new one. */
static void restore_approach(const TrackedState *old, const Location *locations, const bool *wetted,
                             const TimeLevel *old_level, const Mesh *mesh, double *velocity)
{
    double *approach = hull_approach(old->domain, old_level, NULL);
    for (long n = 0; n < mesh->node_count; n++) {
        if (!wetted[n])
            continue;
        Basis basis;
        element_basis(2, locations[n].place, &basis);
        const Vec2 more = interpolate_at(mesh_cell(&old->before, locations[n].cell), &basis, approach);
        vec2_put(vec2_add(vec2_at(velocity + 2 * n), 1, more), velocity + 2 * n);
    }
    free(approach);
}

/* The initial condition need not satisfy the constraints: the first step makes it do so, and the bodies feel
 * that. */
static int projected_levels(const Clock *clock)
{
    const int order = clock_order(clock);
    return clock->past[order - 1] == 0 ? order - 1 : order;
}

/* Only the levels in the difference formula are projected. The others, and the present guess, take the change
 * of the nearest level that is, so that they still extrapolate smoothly. */
static bool project_levels(const TrackedState *old, const Location *locations, const Domain *domain,
                           double *past_nodes, const FieldLevels *velocity, Error *error)
{
    const Mesh *mesh = &domain->mesh;
    const long size = 2L * mesh->node_count, order = projected_levels(&old->clock);
    double *change = COPY(double, velocity->to_past, order *size), *projectors = NEW(double, 2 * size);
    bool *wetted = mark_wetted_nodes(old, domain);
    const TimeLevel newest = {past_nodes, old->poses_before, old->body_velocities_before, velocity->to_past},
                    old_newest = {old->before.nodes, old->poses_before, old->body_velocities_before,
                                  velocity->from_past};
    for (long k = order - 1; k >= 0; k--) {
        const TimeLevel level = time_level_before(domain, &newest, k),
                        old_level = time_level_before(old->domain, &old_newest, k);
        impose_solids(domain, &level, wetted, projectors);
        restore_approach(old, locations, wetted, &old_level, mesh, level.velocity);
    }
    const bool ok =
        lumped_projection(mesh, NULL, projectors, (int)order, past_nodes, velocity->to_past, error);
    vector_add(order * size, -1, velocity->to_past, change);
    vector_add(size, -1, change, velocity->to);
    for (long k = order; k < old->clock.levels; k++)
        vector_add(size, -1, change + (order - 1) * size, velocity->to_past + k * size);
    free(change);
    free(projectors);
    free(wetted);
    return ok;
}

bool transfer_time_levels(const TrackedState *old, const Frame *frame, const Location *locations,
                          const Domain *domain, Frame *rebuilt, Error *error)
{
    FieldLevels velocity, pressure;
    if (!field_levels(old, frame, domain, rebuilt, FRAME_VELOCITY, &velocity, error) ||
        !field_levels(old, frame, domain, rebuilt, FRAME_PRESSURE, &pressure, error))
        return false;
    double *past_nodes = clock_reserve_past(rebuilt, FRAME_MESH_NODES,
                                            domain_extent(domain, FRAME_MESH_NODES), old->clock.levels);
    transfer_nodes(old, locations, &domain->mesh, &velocity, past_nodes);
    transfer_pressure(old, locations, &domain->mesh, &pressure);
    return !projected_levels(&old->clock) ||
           project_levels(old, locations, domain, past_nodes, &velocity, error);
}
