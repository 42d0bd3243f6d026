/* Samples the given velocity along each part of the container, and finds a stretch's ends by bisection. */
#include "tracking/dry_inflows.h"

#include "base/list.h"

/* In units of `finest`: a layer's thickness, the samples' spacing, and how far from the side liquid is looked
 * for. */
static const double LAYER_THICKNESS = 1.5, SAMPLE_SPACING = 0.25, PROBE_DISTANCE = 0.05;
/* A layer stops this fraction of `finest` short of each end. The nodes there then have the inflow's velocity,
 * even if its formula jumps. */
static const double INSET = 0.015;
enum { BISECTIONS = 30, TIME_SAMPLES = 7 };

static const SideRole *inflow_role(const Domain *domain, const SolidPart *part)
{
    const bool given =
        part->side != NO_SIDE && part->body == NO_BODY && domain->roles[part->side].type == BOUNDARY_VELOCITY;
    return given ? &domain->roles[part->side] : NULL;
}

/* The point at this distance into the fluid's side of the part. */
static Vec2 point_beside(const TrackedState *state, const SolidPart *part, double s, double distance)
{
    return vec2_add(part_point(part, state->poses, s), -distance,
                    vec2_right(part_tangent(part, state->poses, s)));
}

static bool flows_in(const TrackedState *state, const SolidPart *part, double s, double time, bool *inward,
                     Error *error)
{
    const Vec2 x = part_point(part, state->poses, s);
    double v[3];
    if (!expression_at(inflow_role(state->domain, part)->section->velocity, 2, (const double[]){x.x, x.y},
                       time, v, error))
        return false;
    *inward = vec2_cross(part_tangent(part, state->poses, s), vec2_unit(vec2_at(v))) > 1e-6;
    return true;
}

/* Moves `inside`, which has an inflow, toward `outside` as far as the inflow goes. */
static bool find_end(const TrackedState *state, const SolidPart *part, double *inside, double outside,
                     Error *error)
{
    for (int k = 0; k < BISECTIONS; k++) {
        const double middle = (*inside + outside) / 2;
        bool inward;
        if (!flows_in(state, part, middle, state->domain->setup->time.step, &inward, error))
            return false;
        *(inward ? inside : &outside) = middle;
    }
    return true;
}

static bool is_in_liquid(const LiquidShape *shape, Vec2 x)
{
    bool inside = false;
    for (int k = 0; k < shape->liquid.count; k++)
        inside ^= polygon_contains(&shape->liquid.list[k], x);
    return inside;
}

/* The polygon reaches into the solid too, which the rule of tracking/topology.h then takes away. */
static void add_layer(const TrackedState *state, const SolidPart *part, double from, double to,
                      Polygons *layers)
{
    const double thickness = LAYER_THICKNESS * state->finest;
    const int count = (int)ceil((to - from) / thickness);
    Polygon layer = {0};
    for (int k = 0; k <= count; k++)
        APPEND(layer.points, layer.count,
               point_beside(state, part, from + (to - from) * k / count, -PROBE_DISTANCE * state->finest));
    for (int k = count; k >= 0; k--)
        APPEND(layer.points, layer.count,
               point_beside(state, part, from + (to - from) * k / count, thickness));
    APPEND(layers->list, layers->count, layer);
}

static bool cover_part(const TrackedState *state, const LiquidShape *shape, const SolidPart *part,
                       Polygons *layers, Error *error)
{
    const double length = outline_length(&part->curve);
    const int count = (int)ceil(length / (SAMPLE_SPACING * state->finest));
    const double spacing = length / count;
    bool wet = false;
    for (int k = 0, first = 0; k <= count; k++) {
        bool inward = false;
        if (k < count &&
            !flows_in(state, part, (k + 0.5) * spacing, state->domain->setup->time.step, &inward, error))
            return false;
        if (inward) {
            wet |= is_in_liquid(
                shape, point_beside(state, part, (k + 0.5) * spacing, PROBE_DISTANCE * state->finest));
            continue;
        }
        double from = (first + 0.5) * spacing, to = (k - 0.5) * spacing;
        if (k > first && !wet) {
            if (!find_end(state, part, &from, fmax(0, from - spacing), error) ||
                !find_end(state, part, &to, fmin(length, to + spacing), error))
                return false;
            add_layer(state, part, from + INSET * state->finest, to - INSET * state->finest, layers);
        }
        first = k + 1;
        wet = false;
    }
    return true;
}

bool dry_inflows_cover(const TrackedState *state, const LiquidShape *shape, Polygons *layers, Error *error)
{
    for (const SolidPart *part = state->parts.list; part < state->parts.list + state->parts.count; part++)
        if (inflow_role(state->domain, part) && !cover_part(state, shape, part, layers, error))
            return false;
    return true;
}

bool dry_inflows_check(const TrackedState *state, Error *error)
{
    const Domain *domain = state->domain;
    for (const SolidPart *part = state->parts.list; part < state->parts.list + state->parts.count; part++) {
        const SideRole *role = inflow_role(domain, part);
        bool dry = role != NULL, inward = false;
        for (int e = 0; dry && e < state->edges.count; e++)
            dry = state->edges.list[e].side != part->side;
        for (int k = 0; dry && !inward && k <= TIME_SAMPLES; k++)
            if (!flows_in(state, part, outline_length(&part->curve) / 2,
                          domain->setup->time.end * k / TIME_SAMPLES, &inward, error))
                return false;
        if (inward)
            return fail_input(error,
                              "%s: the inflow '%s' starts dry, so nothing would enter; start its flow at "
                              "once, or let `fill` cover it with a "
                              "layer that is at least a cell thick",
                              role->section->origin, role->section->name);
    }
    return true;
}
