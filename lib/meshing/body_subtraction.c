/* Clips each boundary curve against the hull, and joins the crossings with arcs of the hull, as in the
 * Weiler-Atherton algorithm. Crossings are found by marching along the curve, and then by bisection. */
#include "meshing/body_subtraction.h"

#include "base/list.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "fem/rigid.h"
#include "mesh/owned_mesh.h"
#include "meshing/boundary_division.h"
#include "meshing/placement_errors.h"
#include "rawmesh/physical_groups.h"

enum { DEFAULT_CELLS = 32, BISECTIONS = 48 };

/* These are fractions of the hull's perimeter. A point within ON_HULL is on the hull. MIN_STEP is the
 * shortest step in the march along a curve. Corners or crossings within SAME_CORNER of each other count as
 * one. A curve that the body may not cross is followed more closely, and touches the hull if it is within
 * MIN_GAP. */
static const double ON_HULL = 1e-11, MIN_STEP = 2e-4, MIN_GAP = 1e-5, SAME_CORNER = 2e-3;

/* A point at which the region's boundary enters or leaves the body. */
typedef struct {
    double point[2];
    double arc_length; /* along the hull */
    bool enters;
} HullCrossing;

typedef struct {
    const Case *setup;
    int body;
    int halvings;        /* how many times the hull's faces are to be halved */
    Outline hull;        /* in the world's axes */
    RegionBoundary kept; /* the result: the curves outside the body, and the wetted hull */
    HullCrossing *crossings;
    int crossing_count;
    bool near_boundary;   /* whether a curve came within MIN_STEP of the hull */
    double near_point[2]; /* where it last did */
} BodySubtraction;

static double hull_face_count(const BodySubtraction *subtraction, double far)
{
    const int cells = subtraction->setup->bodies[subtraction->body].cells;
    return fmax(ldexp(cells ? cells : DEFAULT_CELLS, subtraction->halvings),
                cells ? 0 : outline_length(&subtraction->hull) / far);
}

/* The signed distance from the hull, which is negative inside it and on it. */
static double hull_distance(const Outline *hull, const double point[2])
{
    const double at = outline_nearest(hull, point, 0), step = 1e-6 * outline_length(hull);
    double nearest[2], before[2], after[2];
    outline_point(hull, at, nearest);
    outline_point(hull, at - step, before);
    outline_point(hull, at + step, after);
    const double left =
        (after[0] - before[0]) * (point[1] - nearest[1]) - (after[1] - before[1]) * (point[0] - nearest[0]);
    return copysign(vector_distance(2, point, nearest), left) - ON_HULL * outline_length(hull);
}

static double distance_at(const Outline *hull, const Outline *curve, double at)
{
    double point[2];
    outline_point(curve, at, point);
    return hull_distance(hull, point);
}

/* Whether the curve is on the axis or is a free surface. */
static bool may_cross(const BodySubtraction *subtraction, const BoundaryCurve *part)
{
    const int axis = subtraction->setup->mesh.axis;
    bool on_axis = axis != NO_AXIS;
    for (int n = 0; on_axis && n <= 2 * part->curve.count; n++)
        on_axis = fabs(part->curve.points[n][1 - axis]) < 1e-9 * outline_length(&part->curve);
    return on_axis || (part->body < 0 && part->type == BOUNDARY_SURFACE);
}

/* Finds and records the crossing between two arc lengths of the curve, of which one is inside the hull and
 * the other outside. Returns its arc length along the curve. */
static double add_crossing(BodySubtraction *subtraction, const Outline *curve, double before, double after,
                           bool enters)
{
    for (int k = 0; k < BISECTIONS; k++) {
        const double middle = (before + after) / 2;
        if ((distance_at(&subtraction->hull, curve, middle) < 0) == enters)
            after = middle;
        else
            before = middle;
    }
    HullCrossing crossing = {.enters = enters};
    outline_point(curve, after, crossing.point);
    crossing.arc_length =
        outline_nearest(&subtraction->hull, crossing.point, outline_length(&subtraction->hull) / 2);
    APPEND(subtraction->crossings, subtraction->crossing_count, crossing);
    return after;
}

static void keep_part(BodySubtraction *subtraction, const BoundaryCurve *part, double from, double to)
{
    BoundaryCurve outside = *part;
    outline_part(&part->curve, from, to, &outside.curve);
    if (from == 0)
        vector_copy(2, outline_end(&part->curve, 0), outline_end(&outside.curve, 0));
    if (to == outline_length(&part->curve))
        vector_copy(2, outline_end(&part->curve, 1), outline_end(&outside.curve, 1));
    outside.faces = (Outline){0};
    if (part->faces.count)
        outline_through(&outside.faces, part->faces.count, part->faces.points[0]);
    APPEND(subtraction->kept.curves, subtraction->kept.count, outside);
}

/* Takes over a curve that is too far away to meet the hull, and returns whether it did. */
static bool keep_if_far(BodySubtraction *subtraction, BoundaryCurve *part)
{
    double middle[2];
    outline_point(&part->curve, outline_length(&part->curve) / 2, middle);
    if (vector_distance(2, middle, subtraction->hull.points[0]) <
        (outline_length(&part->curve) + outline_length(&subtraction->hull)) / 2)
        return false;
    APPEND(subtraction->kept.curves, subtraction->kept.count, *part);
    *part = (BoundaryCurve){0};
    return true;
}

/* Keeps the parts of the curve that are outside the body. Each step along the curve is shorter than the
 * distance to the hull, unless that is below the minimum step, so no crossing is missed. */
static bool clip_curve(BodySubtraction *subtraction, const BoundaryCurve *part, Error *error)
{
    const Outline *curve = &part->curve;
    const bool crossable = may_cross(subtraction, part);
    const double length = outline_length(curve),
                 least = (crossable ? MIN_STEP : MIN_GAP) * outline_length(&subtraction->hull);
    double at = 0, from = 0, distance = distance_at(&subtraction->hull, curve, 0);
    for (;;) {
        if (distance < least) {
            subtraction->near_boundary = true;
            outline_point(curve, at, subtraction->near_point);
            if (!crossable)
                return fail_body_meets(subtraction->setup, subtraction->body, part->body, 2,
                                       subtraction->near_point, error);
        }
        if (at >= length)
            break;
        const double next = fmin(at + fmax(0.7 * fabs(distance), least), length);
        const double then = distance_at(&subtraction->hull, curve, next);
        if (crossable && distance >= 0 && then < 0)
            keep_part(subtraction, part, from, add_crossing(subtraction, curve, at, next, true));
        if (distance < 0 && then >= 0)
            from = add_crossing(subtraction, curve, at, next, false);
        at = next;
        distance = then;
    }
    if (distance >= 0)
        keep_part(subtraction, part, from, length);
    return true;
}

/* The hull's first corner beyond an arc length, or INFINITY. The tip of a very slender smooth shape is not a
 * corner, however sharply its outline turns there. */
static double next_hull_corner(const BodySubtraction *subtraction, double after)
{
    const bool smooth =
        shape_boundary(&subtraction->setup->bodies[subtraction->body].shape) == SHAPE_BOUNDARY_SMOOTH;
    return smooth ? INFINITY : outline_next_corner(&subtraction->hull, after);
}

/* Adds the hull between two crossings, as one curve from each corner to the next. */
static void add_hull_arc(BodySubtraction *subtraction, const HullCrossing *start, const HullCrossing *end,
                         int side, double far)
{
    const BodySection *body = &subtraction->setup->bodies[subtraction->body];
    const Outline *hull = &subtraction->hull;
    const bool polygon = shape_boundary(&body->shape) == SHAPE_BOUNDARY_FLAT;
    const double length = outline_length(hull), tolerance = (polygon ? 1e-6 : SAME_CORNER) * length;
    const double to = end->arc_length + (end->arc_length > start->arc_length ? 0 : length);
    const double *point = start->point;
    for (double from = start->arc_length; from < to;) {
        const double corner = next_hull_corner(subtraction, from + tolerance);
        const double next = corner < to - tolerance ? corner : to;
        BoundaryCurve part = {.side = side, .body = subtraction->body, .whole = start == end};
        outline_part(hull, from, next, &part.curve);
        vector_copy(2, point, outline_end(&part.curve, 0));
        if (next == to)
            vector_copy(2, end->point, outline_end(&part.curve, 1));
        divide_hull(&part, hull, !polygon, hull_face_count(subtraction, far));
        APPEND(subtraction->kept.curves, subtraction->kept.count, part);
        point = outline_end(&part.curve, 1);
        from = next;
    }
}

/* Where a whole hull's first curve begins. */
static HullCrossing hull_start(const BodySubtraction *subtraction)
{
    const double corner = next_hull_corner(subtraction, -1e-6 * outline_length(&subtraction->hull));
    HullCrossing start = {.arc_length = isfinite(corner) ? corner : 0};
    outline_point(&subtraction->hull, start.arc_length, start.point);
    return start;
}

/* Adds the hull of a body that crosses no curve. Fails unless it lies in the fluid, clear of the boundary. */
static bool add_whole_hull(BodySubtraction *subtraction, int side, double far, Error *error)
{
    const BodySection *body = &subtraction->setup->bodies[subtraction->body];
    const RegionBoundary *boundary = &subtraction->kept;
    const HullCrossing start = hull_start(subtraction);
    if (subtraction->near_boundary)
        return fail_body_grazes(body, 2, subtraction->near_point, error);
    if (region_boundary_contains(boundary, start.point)) {
        add_hull_arc(subtraction, &start, &start, side, far);
        return true;
    }
    for (int other = 0; other < subtraction->setup->body_count; other++) {
        RegionBoundary alone = {0};
        for (int s = 0; s < boundary->count; s++)
            if (boundary->curves[s].body == other)
                APPEND(alone.curves, alone.count, boundary->curves[s]);
        const bool within = region_boundary_area(&alone) < 0 && region_boundary_contains(&alone, start.point);
        free(alone.curves);
        if (within)
            return fail_body_meets(subtraction->setup, subtraction->body, other, 2, start.point, error);
    }
    return fail_body_outside(body, error);
}

/* From each point at which the boundary enters the body, the fluid's new boundary follows the hull as far as
 * the next crossing. */
static bool add_wetted_hulls(BodySubtraction *subtraction, int side, double far, Error *error)
{
    const double length = outline_length(&subtraction->hull);
    const HullCrossing *all = subtraction->crossings, *last = all + subtraction->crossing_count;
    for (const HullCrossing *start = all; start < last; start++) {
        if (!start->enters)
            continue;
        const HullCrossing *end = NULL;
        double least = INFINITY;
        for (const HullCrossing *other = all; other < last; other++) {
            const double ahead =
                other->arc_length - start->arc_length + (other->arc_length > start->arc_length ? 0 : length);
            if (other != start && ahead < least) {
                end = other;
                least = ahead;
            }
        }
        if (!end || end->enters || fmin(least, length - least) < SAME_CORNER * length)
            return fail_body_grazes(&subtraction->setup->bodies[subtraction->body], 2, start->point, error);
        add_hull_arc(subtraction, start, end, side, far);
    }
    return true;
}

static bool place_hull(BodySubtraction *subtraction, const double *pose, Error *error)
{
    const BodySection *section = &subtraction->setup->bodies[subtraction->body];
    Outline *hull = &subtraction->hull;
    if (!outline_of_shape(hull, &section->shape, error))
        return fail_within(error, "%s", section->origin);
    double rotation[3][3];
    pose_rotation(2, pose, rotation);
    for (int n = 0; n <= 2 * hull->count; n++) {
        const double local[2] = {hull->points[n][0], hull->points[n][1]};
        for (int i = 0; i < 2; i++)
            hull->points[n][i] = pose[i] + vector_dot(2, rotation[i], local);
    }
    return true;
}

/* The side of a body whose curves make one closed loop, or -1. Sets a point of that loop. */
static int closed_side(const RegionBoundary *boundary, int body, const double **point)
{
    int side = -1;
    double ends[2] = {0}, length = 0;
    for (const BoundaryCurve *part = boundary->curves; part < boundary->curves + boundary->count; part++) {
        if (part->body != body)
            continue;
        if (side >= 0 && part->side != side)
            return -1;
        side = part->side;
        *point = outline_end(&part->curve, 0);
        vector_add(2, 1, outline_end(&part->curve, 1), ends);
        vector_add(2, -1, *point, ends);
        length += outline_length(&part->curve);
    }
    return vector_norm(2, ends) < 1e-9 * length ? side : -1;
}

void redraw_hulls(RegionBoundary *boundary, const Case *setup, const double *poses, const double *period,
                  double far)
{
    BodySubtraction all = {.setup = setup, .halvings = setup->mesh.refine};
    bool *redrawn = NEW(bool, setup->body_count);
    for (; all.body < setup->body_count; all.body++) {
        const double *point = NULL;
        const int side = closed_side(boundary, all.body, &point);
        double pose[POSE_SIZE];
        vector_copy(POSE_SIZE, poses + (long)all.body * POSE_SIZE, pose);
        if (side >= 0 && period)
            vector_add(2,
                       round((vector_dot(2, point, period) - vector_dot(2, pose, period)) /
                             vector_dot(2, period, period)),
                       period, pose);
        if (side >= 0 && shape_is_given(&setup->bodies[all.body].shape) &&
            place_hull(&all, pose, &(Error){0}) &&
            fabs(hull_distance(&all.hull, point)) < MIN_STEP * outline_length(&all.hull)) {
            const HullCrossing start = hull_start(&all);
            add_hull_arc(&all, &start, &start, side, far);
            redrawn[all.body] = true;
        }
        outline_clear(&all.hull);
    }
    BoundaryCurve *curves = NULL;
    int count = 0;
    for (BoundaryCurve *part = boundary->curves; part < boundary->curves + boundary->count; part++)
        if (part->body >= 0 && redrawn[part->body]) {
            outline_clear(&part->curve);
            outline_clear(&part->faces);
        } else
            APPEND(curves, count, *part);
    for (int s = 0; s < all.kept.count; s++)
        APPEND(curves, count, all.kept.curves[s]);
    free(all.kept.curves);
    free(boundary->curves);
    free(redrawn);
    boundary->curves = curves;
    boundary->count = count;
}

bool subtract_body(RegionBoundary *boundary, const Case *setup, int body, double far, Error *error)
{
    const BodySection *section = &setup->bodies[body];
    BodySubtraction subtraction = {.setup = setup, .body = body, .kept = {.granular = boundary->granular}};
    double pose[POSE_SIZE];
    pose_make(2, section->centre, section->angle, pose);
    bool ok = place_hull(&subtraction, pose, error);
    ok = ok && check_cell_count(hull_face_count(&subtraction, far), error);
    for (int s = 0; ok && s < boundary->count; s++)
        ok = (boundary->granular && keep_if_far(&subtraction, &boundary->curves[s])) ||
             clip_curve(&subtraction, &boundary->curves[s], error);
    sides_copy(&subtraction.kept.labels, &boundary->labels);
    const int side = sides_with_name(&subtraction.kept.labels, -1, section->name);
    ok = ok && (subtraction.crossing_count ? add_wetted_hulls(&subtraction, side, far, error)
                                           : add_whole_hull(&subtraction, side, far, error));
    region_boundary_free(boundary);
    *boundary = subtraction.kept;
    outline_clear(&subtraction.hull);
    free(subtraction.crossings);
    return ok;
}
