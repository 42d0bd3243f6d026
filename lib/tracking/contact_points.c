/* Angles are measured through the liquid, from the wetted solid to the free surface. */
#include "tracking/contact_points.h"

#include "base/list.h"
#include "domain/contact_line.h"
#include "fem/rigid.h"
#include "tracking/liquid_shape.h"

/* A contact point is at its part's end if it is within this fraction of `finest`. */
static const double AT_END = 0.02;
/* It passes a corner by wetting as much beyond it as it travels in a step, between these fractions of
 * `finest`. */
static const double LEAST_ADVANCE = 0.1, MOST_ADVANCE = 0.6;
/* It draws back to a corner at once if a step would take it this fraction of the way there. */
static const double RECESSION = 0.4;
/* Without tension, liquid follows a solid that turns away by less than this angle. */
static const double FOLLOWED_TURN = 0.3;

bool contact_point_at(const TrackedState *state, int e, ContactPoint *point)
{
    const BoundaryEdge *out = &state->edges.list[e], *in = &state->edges.list[state->previous[e]];
    if ((out->part == NO_PART) == (in->part == NO_PART))
        return false;
    *point = out->part == NO_PART ? (ContactPoint){in->part, 1, in->arc[1], 0, in, out}
                                  : (ContactPoint){out->part, -1, out->arc[0], 0, out, in};
    const Outline *curve = &state->parts.list[point->part].curve;
    point->room = curve->closed ? INFINITY : point->dry > 0 ? outline_length(curve) - point->arc : point->arc;
    return true;
}

static const SideRole *role_of(const TrackedState *state, int side)
{
    return &state->domain->roles[side];
}

static Vec2 toward_dry(const TrackedState *state, int part, double arc, int dry)
{
    return vec2_times(dry, part_tangent(&state->parts.list[part], state->poses_before, arc));
}

/* The direction in which the free surface leaves the contact point. */
static Vec2 surface_heading(const ContactPoint *point)
{
    const Vec2 *x = point->surface->x;
    return point->dry > 0 ? vec2_minus(x[1], x[0]) : vec2_minus(x[3], x[LAST_EDGE_NODE]);
}

/* Between 0 and 2 pi. */
static double liquid_angle(const TrackedState *state, const ContactPoint *point)
{
    return M_PI - point->dry * vec2_angle(toward_dry(state, point->part, point->arc, point->dry),
                                          surface_heading(point));
}

Vec2 contact_relative_velocity(const TrackedState *state, const ContactPoint *point, int node)
{
    const long body = state->parts.list[point->part].body;
    double solid[3] = {0};
    if (body != NO_BODY)
        rigid_velocity(2, state->poses_before + body * POSE_SIZE,
                       state->body_velocities_before + body * DIRECTIONS, mesh_node(&state->before, node),
                       solid);
    return state->velocity_before ? vec2_minus(vec2_at(state->velocity_before + 2L * node), vec2_at(solid))
                                  : (Vec2){0};
}

static bool has_tension(const TrackedState *state, const ContactPoint *point)
{
    return !expression_is_zero(role_of(state, point->surface->side)->section->tension);
}

static double resting_angle(const TrackedState *state, const ContactPoint *point, int side)
{
    return contact_angle_of(state->domain, role_of(state, side),
                            role_of(state, point->surface->side)->section);
}

/* The rule of domain/free_surface.h for an inflow, and the edge of any side that fluid is made to cross. */
static bool is_held_by_inflow(const TrackedState *state, const ContactPoint *point)
{
    const SideRole *role = role_of(state, point->wetted->side);
    const SolidPart *part = &state->parts.list[point->part];
    double given[3];
    Error unused; /* assemble reports a formula that is not finite */
    if (role->type != BOUNDARY_VELOCITY ||
        !expression_at(role->section->velocity, 2,
                       (const double[]){point->wetted->x[2].x, point->wetted->x[2].y}, state->clock.time,
                       given, &unused))
        return false;
    const double outward =
        vec2_dot(vec2_unit(vec2_at(given)), vec2_right(part_tangent(part, state->poses_before, point->arc)));
    const Expression *height = role_of(state, point->surface->side)->section->height;
    return point->room < AT_END * state->finest
               ? outward < -1e-6
               : outward < -1e-6 && !height && !expression_uses(role->section->velocity, VARIABLE_T);
}

static bool is_always_pinned(const TrackedState *state, const ContactPoint *point)
{
    return side_is_pinned(state->domain, role_of(state, point->wetted->side)) ||
           is_held_by_inflow(state, point);
}

bool contact_point_is_pinned(const TrackedState *state, int e, const ContactPoint *point)
{
    if (is_always_pinned(state, point))
        return true;
    if (point->room > AT_END * state->finest)
        return false;
    return has_tension(state, point)
               ? liquid_angle(state, point) >= resting_angle(state, point, point->wetted->side)
               : vec2_dot(contact_relative_velocity(state, point, e),
                          toward_dry(state, point->part, point->arc, point->dry)) >= 0;
}

/* Whether the edge, which lies on a solid, has run so far beyond its part that the solids have opened a gap.
 */
static bool has_left_its_part(const TrackedState *state, const BoundaryEdge *edge)
{
    const Outline *curve = &state->parts.list[edge->part].curve;
    return !curve->closed && fmax(-edge->arc[0], edge->arc[1] - outline_length(curve)) >
                                 OPEN_GAP * (edge->arc[1] - edge->arc[0]) / 2;
}

bool contact_points_have_overrun(const TrackedState *state)
{
    ContactPoint point;
    for (int e = 0; e < state->edges.count; e++)
        if ((contact_point_at(state, e, &point) && point.room < -AT_END * state->finest) ||
            (state->edges.list[e].part != NO_PART && has_left_its_part(state, &state->edges.list[e])))
            return true;
    return false;
}

/* How far the contact point at vertex e would go toward the dry side in this step. */
static double travel(const TrackedState *state, int e, const ContactPoint *point)
{
    const double step = state->clock.levels ? state->clock.time - state->clock.past[0] : 0;
    return step * vec2_dot(contact_relative_velocity(state, point, e),
                           toward_dry(state, point->part, point->arc, point->dry));
}

void contact_points_add_recessions(const TrackedState *state, SolidArcs *drying)
{
    ContactPoint point;
    for (int e = 0; e < state->edges.count; e++) {
        if (!contact_point_at(state, e, &point) || contact_point_is_pinned(state, e, &point))
            continue;
        const BoundaryEdge *edge = point.wetted;
        const int beyond = point.dry > 0 ? state->previous[edge - state->edges.list] : edge->next;
        const double length = edge->arc[1] - edge->arc[0];
        if (state->edges.list[beyond].part != point.part && length < state->finest &&
            -travel(state, e, &point) > RECESSION * length)
            APPEND(drying->list, drying->count,
                   (SolidArc){point.part, edge->arc[0] + length / 2, length / 2});
    }
}

/* Whether the liquid beside a corner has risen above it, and moves too slowly to leave it as a jet. */
static bool overtops(const TrackedState *state, int e, const ContactPoint *point)
{
    const Vec2 g = tracked_state_gravity(state), v = contact_relative_velocity(state, point, e);
    const double scale = vec2_norm(g) * state->finest;
    return -vec2_dot(g, surface_heading(point)) > LEAST_ADVANCE * scale && vec2_dot(v, v) < scale;
}

static void advance_past_corner(const TrackedState *state, int e, const ContactPoint *point, Polygons *wetted)
{
    const SolidPart *part = &state->parts.list[point->part];
    const int next = point->dry > 0 ? part->after : part->before;
    const SolidPart *beyond = &state->parts.list[next];
    if (beyond->side == NO_SIDE)
        return;
    const double length = outline_length(&beyond->curve), start = point->dry > 0 ? 0 : length;
    /* Positive at a convex corner, where the solid turns away from the liquid. */
    const double turn = -point->dry * vec2_angle(toward_dry(state, point->part, point->arc, point->dry),
                                                 toward_dry(state, next, start, point->dry));
    const double needed = has_tension(state, point) ? resting_angle(state, point, beyond->side)
                          : turn > FOLLOWED_TURN && !overtops(state, e, point) ? M_PI / 2
                                                                               : 0;
    const double angle = liquid_angle(state, point) - turn;
    if (angle <= needed || angle >= M_PI)
        return;
    const double advance =
        fmin(fmax(travel(state, e, point), LEAST_ADVANCE * state->finest), MOST_ADVANCE * state->finest);
    const Vec2 corner = part_point(beyond, state->poses_before, start),
               ahead =
                   part_point(beyond, state->poses_before, start + point->dry * fmin(advance, length / 2)),
               behind = point->surface->x[2 - point->dry];
    Polygon triangle = {0};
    APPEND(triangle.points, triangle.count, corner);
    APPEND(triangle.points, triangle.count, point->dry > 0 ? ahead : behind);
    APPEND(triangle.points, triangle.count, point->dry > 0 ? behind : ahead);
    if (polygon_area(&triangle) > 0)
        APPEND(wetted->list, wetted->count, triangle);
    else
        free(triangle.points);
}

Polygons contact_points_advance(const TrackedState *state)
{
    Polygons wetted = {0};
    ContactPoint point;
    for (int e = 0; e < state->edges.count; e++)
        if (contact_point_at(state, e, &point) && point.room < AT_END * state->finest &&
            !is_always_pinned(state, &point) && contact_point_is_pinned(state, e, &point))
            advance_past_corner(state, e, &point, &wetted);
    return wetted;
}
