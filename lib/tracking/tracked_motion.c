/* Places the boundary's vertices, solves for the others, and then fills in the edges. */
#include "tracking/tracked_motion.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "domain/arrays.h"
#include "fem/rigid.h"
#include "mesh/geometry.h"
#include "solve/cholesky.h"
#include "tracking/contact_points.h"

enum { CONTACT_ITERATIONS = 4, MOST_UNFOLDINGS = 12 };

/* A triangle is folded below this triangle_straightness, or half of it after the first pass. Its edges'
 * offsets are then multiplied by the second constant until it is not. */
static const double LEAST_STRAIGHTNESS = 0.25, UNFOLDING = 0.7;
static const double LEAST_CROSSING_SINE = 0.2;

static Vec2 node_at(const Mesh *mesh, int node)
{
    return vec2_at(mesh_node(mesh, node));
}

static Vec2 direction_of(const Domain *domain, int node)
{
    return vec2_at(domain->directions + 2L * domain->surface_index[node]);
}

/* The point of the line through x, along the node's direction, that has the node's height. */
static Vec2 at_height(const Domain *domain, const double *heights, int node, Vec2 x)
{
    const Vec2 direction = direction_of(domain, node);
    return vec2_add(x, heights[domain->surface_index[node]] - vec2_dot(direction, x), direction);
}

/* A vertex between two solids' parts, or at a part's corner, is fixed on the one that moves. */
static int part_of_vertex(const TrackedState *state, int e)
{
    const int out = state->edges.list[e].part, in = state->edges.list[state->previous[e]].part;
    return out == NO_PART || (in != NO_PART && state->parts.list[in].body > state->parts.list[out].body)
               ? in
               : out;
}

static bool is_corner(const TrackedState *state, int e)
{
    const BoundaryEdge *out = &state->edges.list[e], *in = &state->edges.list[state->previous[e]];
    return out->part != NO_PART && in->part != NO_PART &&
           (out->part != in->part ||
            (!state->parts.list[out->part].curve.closed && out->arc[0] < in->arc[0]));
}

/* The arc length near `arc` at which a part crosses another, by Newton's method. Parts that are nearly
 * tangent have no definite crossing, and `arc` is then kept. */
static double crossing_arc(const SolidPart *part, double arc, const SolidPart *other, double other_arc,
                           const double *poses)
{
    for (int k = 0; k < CONTACT_ITERATIONS; k++) {
        const Vec2 x = part_point(part, poses, arc);
        other_arc = part_slide(other, poses, x, other_arc);
        const Vec2 along = part_tangent(other, poses, other_arc);
        const double sine = vec2_cross(along, part_tangent(part, poses, arc));
        if (fabs(sine) < LEAST_CROSSING_SINE)
            break;
        arc -= vec2_cross(along, vec2_minus(x, part_point(other, poses, other_arc))) / sine;
    }
    return arc;
}

/* The point of the solid that was at the vertex when the step began. Where two solids meet, it is their
 * crossing instead, which slides along a gate as that is raised. */
static Vec2 carried_by_solid(const TrackedState *state, const double *poses, int e)
{
    const int p = part_of_vertex(state, e);
    const SolidPart *part = &state->parts.list[p];
    const double arc = vertex_arc(state, e, p), length = outline_length(&part->curve);
    if (!is_corner(state, e))
        return part_point(part, poses, arc);
    const int q = state->edges.list[e].part + state->edges.list[state->previous[e]].part - p;
    const SolidPart *other = &state->parts.list[q];
    return part_point(part, poses,
                      other->loop == part->loop
                          ? (arc < length / 2 ? 0 : length)
                          : crossing_arc(part, arc, other, vertex_arc(state, e, q), poses));
}

/* Puts the vertices that lie on solids exactly on them, and the edges' other nodes between. */
static void follow_solids(const TrackedState *state, const Mesh *mesh, const double *poses)
{
    for (int e = 0; e < state->edges.count; e++) {
        BoundaryEdge edge = state->edges.list[e];
        if (edge.part == NO_PART)
            continue;
        const SolidPart *part = &state->parts.list[edge.part];
        const int ends[] = {e, edge.next};
        for (int end = 0; end < 2; end++) {
            edge.arc[end] = part_slide(part, poses, node_at(mesh, ends[end]), edge.arc[end]);
            if (!is_corner(state, ends[end]))
                vec2_put(part_point(part, poses, edge.arc[end]), mesh_node(mesh, ends[end]));
        }
        edge_follow_solid(&edge, &state->parts, poses);
        for (int k = 1; k < LAST_EDGE_NODE; k++)
            vec2_put(edge.x[k], mesh_node(mesh, edge_node(mesh, e, k)));
    }
}

void tracked_motion_settle(TrackedState *state, const double *heights)
{
    const Domain *domain = state->domain;
    Mesh settled = state->before;
    settled.nodes = COPY(double, settled.nodes, 2L * settled.node_count);
    for (int s = 0; s < domain->surface_count; s++) {
        const int node = domain->surface_nodes[s];
        vec2_put(at_height(domain, heights, node, node_at(&settled, node)), mesh_node(&settled, node));
    }
    for (int e = 0; e < state->edges.count; e++)
        if (is_corner(state, e))
            vec2_put(carried_by_solid(state, state->poses_before, e), mesh_node(&settled, e));
    follow_solids(state, &settled, state->poses_before);
    triangle_mesh_fill(&settled);
    Error unused;
    if (mesh_check_cells(&settled, &unused))
        vector_copy(2L * settled.node_count, settled.nodes, state->before.nodes);
    free(settled.nodes);
    tracked_state_read_edges(state);
}

static Vec2 chord_normal(const Mesh *mesh, int e)
{
    return vec2_unit(
        vec2_right(vec2_minus(edge_position(mesh, e, LAST_EDGE_NODE), edge_position(mesh, e, 0))));
}

/* Puts a predicted contact point back on its solid, and returns its direction. */
static Vec2 predict_contact(const TrackedState *state, int e, const ContactPoint *point)
{
    const Mesh *mesh = &state->domain->mesh;
    const SolidPart *part = &state->parts.list[point->part];
    const bool pinned = contact_point_is_pinned(state, e, point);
    const double arc = pinned ? point->arc : part_slide(part, state->poses, node_at(mesh, e), point->arc);
    vec2_put(part_point(part, state->poses, arc), mesh_node(mesh, e));
    return vec2_times(pinned ? 0 : point->dry, part_tangent(part, state->poses, arc));
}

static void set_directions(const TrackedState *state, double *directions)
{
    const Domain *domain = state->domain;
    const Mesh *mesh = &domain->mesh;
    ContactPoint point;
    for (int e = 0; e < state->edges.count; e++)
        if (contact_point_at(state, e, &point))
            vec2_put(predict_contact(state, e, &point), directions + 2L * domain->surface_index[e]);
    for (int e = 0; e < state->edges.count; e++) {
        if (state->edges.list[e].part != NO_PART)
            continue;
        const Vec2 normal = chord_normal(mesh, e);
        if (!contact_point_at(state, e, &point))
            vec2_put(vec2_unit(vec2_add(normal, 1, chord_normal(mesh, state->previous[e]))),
                     directions + 2L * domain->surface_index[e]);
        BoundaryEdge edge = state->edges.list[e];
        for (int k = 0; k < EDGE_NODES; k++)
            edge.x[k] = edge_position(mesh, e, k);
        if (state->clock.levels)
            edge_respace(&edge);
        for (int k = 1; k < LAST_EDGE_NODE; k++) {
            vec2_put(edge.x[k], mesh_node(mesh, edge_node(mesh, e, k)));
            vec2_put(normal, directions + 2L * domain->surface_index[edge_node(mesh, e, k)]);
        }
    }
}

static void measure_heights(const Domain *domain, const double *nodes, double *heights)
{
    for (long s = 0; s < domain->surface_count; s++)
        heights[s] = vector_dot(2, domain->directions + 2 * s, nodes + 2L * domain->surface_nodes[s]);
}

bool tracked_motion_predict(const TrackedState *state, Frame *frame, Error *error)
{
    const Domain *domain = state->domain;
    const Clock *clock = &state->clock;
    const long size = 2L * domain->mesh.node_count;
    if (clock->levels) {
        const double *velocity = domain_reals(domain, frame, FRAME_VELOCITY, error);
        if (!velocity)
            return false;
        clock_integrate(clock, size, velocity, state->before.nodes, domain->mesh.nodes);
    }
    set_directions(state, domain_reals(domain, frame, FRAME_SURFACE_DIRECTION, NULL));
    measure_heights(domain, domain->mesh.nodes, domain_put_reals(domain, frame, FRAME_SURFACE_HEIGHT, NULL));
    double *past = clock->levels ? clock_reserve_past(frame, FRAME_SURFACE_HEIGHT,
                                                      EXTENT(domain->surface_count), clock->levels)
                                 : NULL;
    for (long k = 0; k < clock->levels; k++)
        measure_heights(domain, state->before.nodes + k * size, past + k * domain->surface_count);
    return true;
}

/* The point of the solid that has the contact point's height, by Newton's method. */
static Vec2 place_contact(const TrackedState *state, const double *heights, int e, const ContactPoint *point)
{
    const Domain *domain = state->domain;
    const SolidPart *part = &state->parts.list[point->part];
    const Vec2 direction = direction_of(domain, e);
    if (vec2_norm(direction) == 0)
        return part_point(part, state->poses, point->arc);
    double arc = part_slide(part, state->poses, node_at(&domain->mesh, e), point->arc);
    for (int k = 0; k < CONTACT_ITERATIONS; k++)
        arc +=
            point->dry *
            (heights[domain->surface_index[e]] - vec2_dot(direction, part_point(part, state->poses, arc))) /
            fmax(0.5, point->dry * vec2_dot(direction, part_tangent(part, state->poses, arc)));
    return part_point(part, state->poses, arc);
}

/* The displacement of a vertex is `given`, plus an unknown multiple of each free direction that is not zero.
 */
typedef struct {
    Vec2 given, free[2];
} VertexFreedom;

/* Marks the edges of each ring that lies wholly on one hull. The caller frees the result. */
static bool *mark_submerged_hulls(const TrackedState *state)
{
    const BoundaryEdge *edges = state->edges.list;
    bool *submerged = NEW(bool, state->edges.count), dry = false;
    for (int e = 0, first = 0; e < state->edges.count; e++) {
        dry |= edges[e].part == NO_PART || state->parts.list[edges[e].part].body == NO_BODY;
        for (; edges[e].next <= e && first <= e; first++)
            submerged[first] = !dry;
        dry &= edges[e].next > e;
    }
    return submerged;
}

/* The mesh does not turn with a round hull. */
static VertexFreedom freedom_of(const TrackedState *state, const double *heights, int e, bool submerged)
{
    const Domain *domain = state->domain;
    const Vec2 before = node_at(&state->before, e);
    const int p = part_of_vertex(state, e);
    ContactPoint point;
    if (p == NO_PART)
        return (VertexFreedom){
            .given = vec2_minus(at_height(domain, heights, e, node_at(&domain->mesh, e)), before)};
    if (contact_point_at(state, e, &point))
        return (VertexFreedom){.given = vec2_minus(place_contact(state, heights, e, &point), before)};
    const SolidPart *part = &state->parts.list[p];
    const bool round = part->body != NO_BODY && shape_is_round(&domain->setup->bodies[part->body].shape);
    const long pose = (long)part->body * POSE_SIZE;
    VertexFreedom freedom = {
        .given = round ? vec2_minus(vec2_at(state->poses + pose), vec2_at(state->poses_before + pose))
                       : vec2_minus(carried_by_solid(state, state->poses, e), before)};
    if (!submerged && !is_corner(state, e))
        freedom.free[0] =
            part_tangent(part, round ? state->poses_before : state->poses, vertex_arc(state, e, p));
    return freedom;
}

/* A triangle's stiffness is divided by the square root of its area, so that small ones keep their shape. */
static void add_triangle(const Mesh *mesh, const VertexFreedom *freedoms, int t, Cholesky *matrix,
                         double *right)
{
    Vec2 opposite[3];
    for (int c = 0; c < 3; c++)
        opposite[c] = vec2_minus(node_at(mesh, triangle_vertex(mesh, t, c + 2)),
                                 node_at(mesh, triangle_vertex(mesh, t, c + 1)));
    const double area = fabs(vec2_cross(opposite[0], opposite[1])), weight = 1 / (area * sqrt(area));
    double block[6][6];
    for (int row = 0; row < 6; row++) {
        const int vertex = triangle_vertex(mesh, t, row / 2);
        const Vec2 test = freedoms[vertex].free[row % 2];
        for (int c = 0; c < 3; c++) {
            const VertexFreedom *other = &freedoms[triangle_vertex(mesh, t, c)];
            const double stiffness = weight * vec2_dot(opposite[row / 2], opposite[c]);
            right[2 * vertex + row % 2] -= stiffness * vec2_dot(test, other->given);
            for (int i = 0; i < 2; i++)
                block[row % 2 * 3 + row / 2][3 * i + c] = stiffness * vec2_dot(test, other->free[i]);
        }
    }
    cholesky_add(matrix, t, block[0]);
}

static bool move_vertices(const TrackedState *state, const VertexFreedom *freedoms, int count, Error *error)
{
    const Mesh *before = &state->before;
    const int triangles = triangle_count(before);
    int *indices = NEW(int, 3L * triangles);
    for (int k = 0; k < 3 * triangles; k++)
        indices[k] = triangle_vertex(before, k / 3, k % 3);
    Cholesky *matrix = cholesky_new(count, 2, triangles, 3, indices);
    double *amounts = NEW(double, 2L * count), *unused = NEW(double, 2L * count);
    for (long k = 0; k < 2L * count; k++)
        unused[k] = vec2_norm(freedoms[k / 2].free[k % 2]) == 0;
    for (int t = 0; matrix && t < triangles; t++)
        add_triangle(before, freedoms, t, matrix, amounts);
    if (matrix)
        cholesky_add_diagonal(matrix, unused);
    const bool ok =
        (matrix && cholesky_factor(matrix)) ||
        fail_as(error, FAILURE_SINGULAR, "the boundary's motion could not be extended over the mesh");
    if (ok)
        cholesky_solve(matrix, amounts);
    for (long v = 0; ok && v < count; v++) {
        Vec2 x = vec2_add(node_at(before, (int)v), 1, freedoms[v].given);
        for (int i = 0; i < 2; i++)
            x = vec2_add(x, amounts[2 * v + i], freedoms[v].free[i]);
        vec2_put(x, mesh_node(&state->domain->mesh, (int)v));
    }
    cholesky_free(matrix);
    free(unused);
    free(indices);
    free(amounts);
    return ok;
}

/* Where each inner node of the free surface lies over its edge's chord, as a fraction of that:
 * [edge_count][EDGE_NODES]. The caller frees the result. */
static double *measure_offsets(const Mesh *mesh)
{
    double *offsets = NEW(double, (long)edge_count(mesh) * EDGE_NODES);
    for (int e = 0; e < edge_count(mesh); e++) {
        const Vec2 start = edge_position(mesh, e, 0),
                   chord = vec2_minus(edge_position(mesh, e, LAST_EDGE_NODE), start);
        for (int k = 1; k < LAST_EDGE_NODE; k++)
            offsets[e * EDGE_NODES + k] =
                vec2_dot(vec2_minus(edge_position(mesh, e, k), start), vec2_right(chord)) /
                vec2_dot(chord, chord);
    }
    return offsets;
}

/* An inner node that has no direction keeps its offset. */
static void place_surface_edge(const Domain *domain, const double *heights, int e, const double *offsets)
{
    const Mesh *mesh = &domain->mesh;
    const Vec2 start = edge_position(mesh, e, 0),
               chord = vec2_minus(edge_position(mesh, e, LAST_EDGE_NODE), start);
    for (int k = 1; k < LAST_EDGE_NODE; k++) {
        const int node = edge_node(mesh, e, k);
        const Vec2 over_chord =
            vec2_add(vec2_add(start, k / 4.0, chord), offsets[e * EDGE_NODES + k], vec2_right(chord));
        vec2_put(at_height(domain, heights, node, over_chord), mesh_node(mesh, node));
    }
}

/* An edge that folds its triangle is made straighter, and its inner nodes lose their directions, so that it
 * keeps that shape for the rest of the step. */
static void unfold_edges(const TrackedState *state, double *heights, double *directions)
{
    const Domain *domain = state->domain;
    const Mesh *mesh = &domain->mesh;
    const double least = state->clock.pass > 1 ? LEAST_STRAIGHTNESS / 2 : LEAST_STRAIGHTNESS;
    bool any = true;
    for (int round = 0; any && round < MOST_UNFOLDINGS; round++) {
        double *offsets = NULL;
        for (int e = 0; e < state->edges.count; e++) {
            if (state->edges.list[e].part != NO_PART ||
                triangle_straightness(mesh, edge_face(mesh, e)->cell / 3) > least)
                continue;
            offsets = offsets ? offsets : measure_offsets(mesh);
            for (int k = 1; k < LAST_EDGE_NODE; k++) {
                const long s = domain->surface_index[edge_node(mesh, e, k)];
                heights[s] = directions[2 * s] = directions[2 * s + 1] = 0;
                offsets[e * EDGE_NODES + k] *= UNFOLDING;
            }
            place_surface_edge(domain, heights, e, offsets);
        }
        if ((any = offsets != NULL))
            triangle_mesh_fill(mesh);
        free(offsets);
    }
}

bool tracked_motion_place(const TrackedState *state, double *heights, double *directions, Error *error)
{
    const Domain *domain = state->domain;
    const Mesh *mesh = &domain->mesh;
    double *offsets = measure_offsets(mesh);
    const int count = triangle_vertex_count(mesh);
    VertexFreedom *freedoms = NEW(VertexFreedom, count);
    bool *submerged = mark_submerged_hulls(state);
    for (int v = 0; v < count; v++)
        freedoms[v] = v < state->edges.count ? freedom_of(state, heights, v, submerged[v])
                                             : (VertexFreedom){.free = {{1, 0}, {0, 1}}};
    const bool ok = move_vertices(state, freedoms, count, error);
    free(freedoms);
    free(submerged);
    follow_solids(state, mesh, state->poses);
    for (int e = 0; e < state->edges.count; e++)
        if (state->edges.list[e].part == NO_PART)
            place_surface_edge(domain, heights, e, offsets);
    free(offsets);
    triangle_mesh_fill(mesh);
    unfold_edges(state, heights, directions);
    return ok;
}
