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

/* As shares of the hull's length: a point this near is on it; a side is searched in steps no shorter; and
 * corners or crossings that are nearer to each other are one. */
static const double ON_HULL = 1e-11, LEAST_STEP = 2e-4, SAME_CORNER = 2e-3;

/* Where the boundary goes into the body, or comes out. */
typedef struct {
    double point[2];
    double along; /* the hull */
    bool enters;
} Crossing;

typedef struct {
    const Case *setup;
    int body;
    Outline hull;        /* in the world's axes */
    RegionBoundary kept; /* the stretches outside it */
    Crossing *crossings;
    int crossing_count;
    bool grazed;     /* a side that may be crossed has come very near, */
    double graze[2]; /* here */
} Cutter;

static double body_cells(const BodySection *body, double girth, double far)
{
    return body->cells ? body->cells : fmax(DEFAULT_CELLS, girth / far);
}

/* Negative inside the hull. */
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

static bool may_cross(const Cutter *cutter, const BoundaryCurve *stretch)
{
    const int axis = cutter->setup->mesh.axis;
    bool on_axis = axis != NO_AXIS;
    for (int n = 0; on_axis && n <= 2 * stretch->curve.count; n++)
        on_axis = fabs(stretch->curve.points[n][1 - axis]) < 1e-9 * outline_length(&stretch->curve);
    return on_axis || (stretch->body < 0 && stretch->type == BOUNDARY_SURFACE);
}

/* Between distances on either side of the hull. Returns the crossing's. */
static double add_crossing(Cutter *cutter, const Outline *curve, double before, double after, bool enters)
{
    for (int k = 0; k < BISECTIONS; k++) {
        const double middle = (before + after) / 2;
        if ((distance_at(&cutter->hull, curve, middle) < 0) == enters)
            after = middle;
        else
            before = middle;
    }
    Crossing crossing = {.enters = enters};
    outline_point(curve, after, crossing.point);
    crossing.along = outline_nearest(&cutter->hull, crossing.point, outline_length(&cutter->hull) / 2);
    APPEND(cutter->crossings, cutter->crossing_count, crossing);
    return after;
}

static void keep_part(Cutter *cutter, const BoundaryCurve *stretch, double from, double to)
{
    BoundaryCurve part = *stretch;
    outline_part(&stretch->curve, from, to, &part.curve);
    if (from == 0)
        vector_copy(2, outline_end(&stretch->curve, 0), outline_end(&part.curve, 0));
    if (to == outline_length(&stretch->curve))
        vector_copy(2, outline_end(&stretch->curve, 1), outline_end(&part.curve, 1));
    part.faces = (Outline){0};
    if (stretch->faces.count)
        outline_through(&part.faces, stretch->faces.count, stretch->faces.points[0]);
    APPEND(cutter->kept.stretches, cutter->kept.count, part);
}

/* It steps as far along the stretch as the hull is from it, so it passes over no crossing. */
static bool clip(Cutter *cutter, const BoundaryCurve *stretch, Error *error)
{
    const Outline *curve = &stretch->curve;
    const double length = outline_length(curve), least = LEAST_STEP * outline_length(&cutter->hull);
    const bool crossable = may_cross(cutter, stretch);
    double at = 0, from = 0, distance = distance_at(&cutter->hull, curve, 0);
    for (;;) {
        if (distance < least) {
            cutter->grazed = true;
            outline_point(curve, at, cutter->graze);
            if (!crossable)
                return fail_body_meets(cutter->setup, cutter->body, stretch->body, 2, cutter->graze, error);
        }
        if (at >= length)
            break;
        const double next = fmin(at + fmax(0.7 * fabs(distance), least), length);
        const double then = distance_at(&cutter->hull, curve, next);
        if (crossable && distance >= 0 && then < 0)
            keep_part(cutter, stretch, from, add_crossing(cutter, curve, at, next, true));
        if (distance < 0 && then >= 0)
            from = add_crossing(cutter, curve, at, next, false);
        at = next;
        distance = then;
    }
    if (distance >= 0)
        keep_part(cutter, stretch, from, length);
    return true;
}

/* The hull's first corner beyond a distance along it, or INFINITY. The tip of a very slender smooth shape is
 * not a corner, however sharply its outline turns there. */
static double next_hull_corner(const Cutter *cutter, double after)
{
    const bool smooth = shape_boundary(&cutter->setup->bodies[cutter->body].shape) == SHAPE_BOUNDARY_SMOOTH;
    return smooth ? INFINITY : outline_next_corner(&cutter->hull, after);
}

/* The hull from one distance to another, in a stretch between each two corners. */
static void add_hull(Cutter *cutter, const Crossing *start, const Crossing *end, int side, double far)
{
    const BodySection *body = &cutter->setup->bodies[cutter->body];
    const Outline *hull = &cutter->hull;
    const bool polygon = shape_boundary(&body->shape) == SHAPE_BOUNDARY_FLAT;
    const double length = outline_length(hull), near = (polygon ? 1e-6 : SAME_CORNER) * length;
    const double to = end->along + (end->along > start->along ? 0 : length);
    const double *point = start->point;
    for (double from = start->along; from < to;) {
        const double corner = next_hull_corner(cutter, from + near);
        const double next = corner < to - near ? corner : to;
        BoundaryCurve stretch = {.side = side, .body = cutter->body};
        outline_part(hull, from, next, &stretch.curve);
        vector_copy(2, point, outline_end(&stretch.curve, 0));
        if (next == to)
            vector_copy(2, end->point, outline_end(&stretch.curve, 1));
        divide_hull(&stretch, hull, !polygon, body_cells(body, length, far));
        APPEND(cutter->kept.stretches, cutter->kept.count, stretch);
        point = outline_end(&stretch.curve, 1);
        from = next;
    }
}

static bool add_whole_hull(Cutter *cutter, const RegionBoundary *border, int side, double far, Error *error)
{
    const Outline *hull = &cutter->hull;
    const BodySection *body = &cutter->setup->bodies[cutter->body];
    const double corner = next_hull_corner(cutter, -1e-6 * outline_length(hull));
    Crossing start = {.along = isfinite(corner) ? corner : 0};
    outline_point(hull, start.along, start.point);
    if (cutter->grazed)
        return fail_body_grazes(body, 2, cutter->graze, error);
    if (region_boundary_contains(border, start.point)) {
        add_hull(cutter, &start, &start, side, far);
        return true;
    }
    for (int other = 0; other < cutter->setup->body_count; other++) {
        RegionBoundary alone = {0};
        for (int s = 0; s < border->count; s++)
            if (border->stretches[s].body == other)
                APPEND(alone.stretches, alone.count, border->stretches[s]);
        const bool within = region_boundary_area(&alone) < 0 && region_boundary_contains(&alone, start.point);
        free(alone.stretches);
        if (within)
            return fail_body_meets(cutter->setup, cutter->body, other, 2, start.point, error);
    }
    return fail_body_outside(body, error);
}

/* The fluid's boundary turns on to the hull where it meets it, and follows it to the next crossing. */
static bool add_wetted_hulls(Cutter *cutter, int side, double far, Error *error)
{
    const double length = outline_length(&cutter->hull);
    const Crossing *all = cutter->crossings, *last = all + cutter->crossing_count;
    for (const Crossing *start = all; start < last; start++) {
        if (!start->enters)
            continue;
        const Crossing *end = NULL;
        double least = INFINITY;
        for (const Crossing *other = all; other < last; other++) {
            const double ahead = other->along - start->along + (other->along > start->along ? 0 : length);
            if (other != start && ahead < least) {
                end = other;
                least = ahead;
            }
        }
        if (!end || end->enters || fmin(least, length - least) < SAME_CORNER * length)
            return fail_body_grazes(&cutter->setup->bodies[cutter->body], 2, start->point, error);
        add_hull(cutter, start, end, side, far);
    }
    return true;
}

bool subtract_body(RegionBoundary *border, const Case *setup, int body, double far, Error *error)
{
    const BodySection *section = &setup->bodies[body];
    Cutter cutter = {.setup = setup, .body = body};
    bool ok =
        outline_of_shape(&cutter.hull, &section->shape, error) || fail_within(error, "%s", section->origin);
    double pose[POSE_SIZE];
    pose_make(2, section->centre, section->angle, pose);
    for (int n = 0; ok && n <= 2 * cutter.hull.count; n++) {
        const double local[2] = {cutter.hull.points[n][0], cutter.hull.points[n][1]};
        pose_to_world(2, pose, local, cutter.hull.points[n]);
    }
    ok = ok && check_cell_count(body_cells(section, outline_length(&cutter.hull), far), error);
    for (int s = 0; ok && s < border->count; s++)
        ok = clip(&cutter, &border->stretches[s], error);
    sides_copy(&cutter.kept.labels, &border->labels);
    const int side = sides_with_name(&cutter.kept.labels, -1, section->name);
    ok = ok && (cutter.crossing_count ? add_wetted_hulls(&cutter, side, far, error)
                                      : add_whole_hull(&cutter, border, side, far, error));
    region_boundary_free(border);
    *border = cutter.kept;
    outline_clear(&cutter.hull);
    free(cutter.crossings);
    return ok;
}
