/* Compares each triangle with its reference, and follows each vertex of the free surface through the step. */
#include "tracking/distortion.h"

#include "base/memory.h"
#include "domain/arrays.h"
#include "domain/free_surface.h"
#include "fem/rigid.h"
#include "mesh/geometry.h"

/* A triangle is distorted when its quality has fallen to this fraction of its reference value, or an edge has
 * grown or shrunk by this factor. */
static const double LEAST_QUALITY_RATIO = 0.5, MOST_STRETCH = 1.7;
/* An edge of the free surface is distorted when its turning has grown by this angle. */
static const double MOST_BENDING = 0.6;
/* It is too coarse when it is this many times as long as the case and its hulls call for. */
static const double MOST_COARSENESS = 2;
/* The most that a step may change an edge's chord, as a fraction of its length, unless the step is below the
 * second fraction of the case's. */
static const double MOST_STEP_STRAIN = 0.8, SHORT_STEP = 0.3;
/* The furthest that a run's first step may take a vertex from where its initial velocity would, in units of
 * `finest`, unless the step is below the second fraction of the case's. */
static const double MOST_UNPREDICTED = 0.5, SHORT_FIRST_STEP = 1.0 / 64;
/* The deepest penetration, in units of `finest`, and the least fraction of it that is allowed to a light
 * body. */
static const double DEEPEST = 2, LEAST_DEPTH_FRACTION = 0.05;

static double side_length(const Mesh *mesh, int triangle, int c)
{
    return vec2_distance(vec2_at(mesh_node(mesh, triangle_vertex(mesh, triangle, c))),
                         vec2_at(mesh_node(mesh, triangle_vertex(mesh, triangle, c + 1))));
}

static bool triangle_is_distorted(const Mesh *mesh, const Mesh *reference, int t)
{
    for (int c = 0; c < 3; c++) {
        const double stretch = side_length(mesh, t, c) / side_length(reference, t, c);
        if (stretch > MOST_STRETCH || stretch * MOST_STRETCH < 1)
            return true;
    }
    return !(triangle_quality(mesh, t) > LEAST_QUALITY_RATIO * triangle_quality(reference, t));
}

/* The sum of the angles between an edge's four chords. */
static double edge_turning(const Mesh *mesh, int e)
{
    double turning = 0;
    for (int k = 1; k < LAST_EDGE_NODE; k++)
        turning += fabs(vec2_angle(vec2_minus(edge_position(mesh, e, k), edge_position(mesh, e, k - 1)),
                                   vec2_minus(edge_position(mesh, e, k + 1), edge_position(mesh, e, k))));
    return turning;
}

bool tracked_mesh_is_distorted(const TrackedState *state, const Frame *frame, double *reference)
{
    const Domain *domain = state->domain;
    const Mesh *mesh = &domain->mesh;
    Mesh built = *mesh;
    built.nodes = reference;
    bool distorted = false;
    for (int t = 0; !distorted && t < triangle_count(mesh); t++)
        distorted = triangle_is_distorted(mesh, &built, t);
    SizeField sizes = cell_sizes_of_case(state->domain, frame, &state->parts, state->poses_before);
    for (int e = 0; !distorted && e < state->edges.count; e++) {
        const BoundaryEdge *edge = &state->edges.list[e];
        distorted =
            edge->part == NO_PART &&
            (surface_node_is_held(domain, domain->surface_index[edge_node(mesh, e, 2)]) ||
             edge_turning(mesh, e) > edge_turning(&built, e) + MOST_BENDING ||
             vec2_distance(edge->x[0], edge->x[2]) > MOST_COARSENESS * cell_size_at(&sizes, edge->x[2]));
    }
    size_field_free(&sizes);
    return distorted;
}

/* How far the path from `from` to `to` goes beyond the segment, if it crosses it from the left. */
static double depth_beyond(Vec2 from, Vec2 to, Vec2 a, Vec2 b)
{
    const Vec2 path = vec2_minus(to, from);
    return vec2_ray_to_segment(from, path, a, b) < 1
               ? vec2_dot(vec2_minus(to, a), vec2_unit(vec2_right(vec2_minus(b, a))))
               : 0;
}

static Vec2 in_axes_of(const SolidPart *part, const double *poses, Vec2 x)
{
    double local[3] = {x.x, x.y};
    if (part->body != NO_BODY)
        pose_to_body(2, poses + (long)part->body * POSE_SIZE, (const double[]){x.x, x.y}, local);
    return vec2_at(local);
}

/* A row of body.inertia starts with the mass. The liquid does not resist a body until it has wetted it, so a
 * light body may not go as deep. */
static double allowed_depth(const TrackedState *state, const double *inertias, int body)
{
    const Domain *domain = state->domain;
    double fraction = 1;
    if (body != NO_BODY &&
        (domain_direction_free(domain, body, 0) || domain_direction_free(domain, body, 1))) {
        double area = 0;
        for (const SolidPart *part = state->parts.list; part < state->parts.list + state->parts.count; part++)
            area -= part->body == body ? outline_area(&part->curve) : 0;
        const double displaced = domain->setup->fluid.density * area *
                                 (domain->mesh.axis == NO_AXIS ? 1 : sqrt(area)); /* roughly, with an axis */
        fraction =
            fmin(1, fmax(LEAST_DEPTH_FRACTION,
                         inertias[body * (domain_extent(domain, FRAME_BODY_INERTIA).size[1])] / displaced));
    }
    return DEEPEST * state->finest * fraction;
}

/* `allowed` is [parts.count]. */
static bool goes_deep_into_solid(const TrackedState *state, const double *allowed, Vec2 from, Vec2 to)
{
    for (int p = 0; p < state->parts.count; p++) {
        const SolidPart *part = &state->parts.list[p];
        const Vec2 start = in_axes_of(part, state->poses_before, from),
                   end = in_axes_of(part, state->poses, to);
        for (long k = 0; vec2_distance(start, end) > allowed[p] && k < part->curve.count; k++)
            if (depth_beyond(start, end, vec2_at(part->curve.points[2 * k]),
                             vec2_at(part->curve.points[2 * k + 2])) > allowed[p])
                return true;
    }
    return false;
}

/* The path is taken relative to each other edge, which is met from its right. */
static double depth_in_liquid(const TrackedState *state, int vertex, Vec2 from, Vec2 to)
{
    double depth = 0;
    for (int e = 0; e < state->edges.count; e++) {
        const BoundaryEdge *edge = &state->edges.list[e];
        if (edge->part != NO_PART || e == vertex || edge->next == vertex)
            continue;
        const Vec2 moved = vec2_minus(edge_position(&state->domain->mesh, e, 2), edge->x[2]);
        depth = fmax(depth, depth_beyond(from, vec2_minus(to, moved), edge->x[LAST_EDGE_NODE], edge->x[0]));
    }
    return depth;
}

bool tracked_check_penetration(const TrackedState *state, const Frame *frame, Error *error)
{
    const double *inertias = domain_reals(state->domain, frame, FRAME_BODY_INERTIA, error);
    double *allowed = NEW(double, state->parts.count);
    for (int p = 0; inertias && p < state->parts.count; p++)
        allowed[p] = allowed_depth(state, inertias, state->parts.list[p].body);
    bool ok = inertias != NULL;
    for (int e = 0; ok && e < state->edges.count; e++) {
        const BoundaryEdge *edge = &state->edges.list[e];
        if (edge->part != NO_PART || state->edges.list[state->previous[e]].part != NO_PART)
            continue;
        const Mesh *mesh = &state->domain->mesh;
        if (goes_deep_into_solid(state, allowed, edge->x[0], edge_position(mesh, e, 0)) ||
            goes_deep_into_solid(state, allowed, edge->x[2], edge_position(mesh, e, 2)) ||
            depth_in_liquid(state, e, edge->x[0], edge_position(mesh, e, 0)) > DEEPEST * state->finest)
            ok = fail_as(
                error, FAILURE_TOPOLOGY_CHANGE,
                "the surface strikes too deep in one step at %s; use a shorter [time] step, or a larger "
                "[mesh] finest",
                place_name(2, mesh_node(mesh, e)).text);
    }
    free(allowed);
    return ok;
}

bool tracked_check_first_step(const TrackedState *state, Error *error)
{
    const Mesh *mesh = &state->domain->mesh;
    if (state->clock.past[0] > 0 || state->clock.time < SHORT_FIRST_STEP * state->domain->setup->time.step)
        return true;
    for (int e = 0; e < state->edges.count; e++) {
        const BoundaryEdge *edge = &state->edges.list[e];
        if (edge->part == NO_PART && state->edges.list[state->previous[e]].part == NO_PART &&
            vec2_distance(vec2_add(edge->x[0], state->clock.time, vec2_at(state->velocity_before + 2L * e)),
                          edge_position(mesh, e, 0)) > MOST_UNPREDICTED * state->finest)
            return fail_compute(error, "the surface starts too fast at %s; use a shorter [time] step",
                                place_name(2, mesh_node(mesh, e)).text);
    }
    return true;
}

bool tracked_check_stretch(const TrackedState *state, Error *error)
{
    const Mesh *mesh = &state->domain->mesh;
    if (state->clock.time - state->clock.past[0] < SHORT_STEP * state->domain->setup->time.step)
        return true;
    for (int e = 0; e < state->edges.count; e++) {
        const BoundaryEdge *edge = &state->edges.list[e];
        const Vec2 before = vec2_minus(edge->x[LAST_EDGE_NODE], edge->x[0]),
                   now = vec2_minus(edge_position(mesh, e, LAST_EDGE_NODE), edge_position(mesh, e, 0));
        if (edge->part == NO_PART &&
            vec2_distance(before, now) > MOST_STEP_STRAIN * fmax(vec2_norm(before), 2 * state->finest))
            return fail_as(error, FAILURE_INVERTED_CELL,
                           "the surface stretches too fast at %s; use a shorter [time] step",
                           place_name(2, mesh_node(mesh, e)).text);
    }
    return true;
}
