/* Breaks each loop at its corners, and where its side changes. */
#include "tracking/solid_parts.h"

#include "base/list.h"
#include "base/vector.h"
#include "fem/rigid.h"

/* Segments that meet at more than this angle, in radians, make a corner. */
static const double CORNER_ANGLE = 0.02;
/* Curved segments only approximate a smooth wall, so the kink between two of them must be larger. */
static const double CURVED_CORNER_ANGLE = 0.3;

static bool is_straight(const Outline *curve, long segment)
{
    const Vec2 a = vec2_at(curve->points[2 * segment]), b = vec2_at(curve->points[2 * segment + 2]);
    return vec2_distance_to_segment(vec2_at(curve->points[2 * segment + 1]), a, b) <
           1e-9 * vec2_distance(a, b);
}

static bool starts_part(const SolidLoop *loop, long segment)
{
    const long before = (segment + loop->curve.count - 1) % loop->curve.count;
    const bool straight = is_straight(&loop->curve, before) && is_straight(&loop->curve, segment);
    return loop->sides[before] != loop->sides[segment] ||
           segment_kink_angle(loop->curve.points[2 * before], loop->curve.points[2 * segment]) >
               (straight ? CORNER_ANGLE : CURVED_CORNER_ANGLE);
}

static void add_part(SolidParts *parts, const SolidLoop *loop, int first, int count)
{
    SolidPart part = {.loop = parts->loop_count, .body = loop->body, .side = loop->sides[first]};
    double *points = NEW(double, 4L * count + 2);
    for (long n = 0; n <= 2L * count; n++)
        vector_copy(2, loop->curve.points[(2L * first + n) % (2L * loop->curve.count)], points + 2 * n);
    outline_through(&part.curve, count, points);
    part.curve.closed = !starts_part(loop, first);
    APPEND(parts->list, parts->count, part);
    free(points);
}

static void add_loop(SolidParts *parts, const SolidLoop *loop)
{
    const int segments = loop->curve.count, first_part = parts->count;
    int start = 0;
    while (start < segments && !starts_part(loop, start))
        start++;
    for (int first = start, end = start + 1; first < start + segments; first = end++) {
        while (end < start + segments && !starts_part(loop, end % segments))
            end++;
        add_part(parts, loop, first % segments, end - first);
    }
    for (int p = first_part; p < parts->count; p++) {
        parts->list[p].before = p > first_part ? p - 1 : parts->count - 1;
        parts->list[p].after = p + 1 < parts->count ? p + 1 : first_part;
    }
    parts->loop_count++;
}

bool solid_parts_read(SolidParts *parts, const Domain *domain, const Frame *frame, Error *error)
{
    Solids solids;
    *parts = (SolidParts){0};
    const bool ok = solids_read(&solids, domain, frame, error);
    for (int k = 0; ok && k < solids.count; k++)
        add_loop(parts, &solids.loops[k]);
    solids_clear(&solids);
    return ok;
}

void solid_parts_clear(SolidParts *parts)
{
    for (int p = 0; p < parts->count; p++)
        outline_clear(&parts->list[p].curve);
    free(parts->list);
    *parts = (SolidParts){0};
}

static Vec2 to_world(const SolidPart *part, const double *poses, const double local[2])
{
    double world[3] = {local[0], local[1]};
    if (part->body != NO_BODY)
        pose_to_world(2, poses + (long)part->body * POSE_SIZE, local, world);
    return vec2_at(world);
}

Vec2 part_sample(const SolidPart *part, const double *poses, int index)
{
    return to_world(part, poses, part->curve.points[index]);
}

static Vec2 point_within(const SolidPart *part, const double *poses, double s)
{
    double local[2];
    outline_point(&part->curve, s, local);
    return to_world(part, poses, local);
}

static double clamp_arc(const SolidPart *part, double s)
{
    return part->curve.closed ? s : fmin(fmax(s, 0), outline_length(&part->curve));
}

Vec2 part_tangent(const SolidPart *part, const double *poses, double s)
{
    const double at = clamp_arc(part, s), step = 1e-4 * outline_length(&part->curve) / part->curve.count;
    return vec2_unit(vec2_minus(point_within(part, poses, at + step), point_within(part, poses, at - step)));
}

Vec2 part_point(const SolidPart *part, const double *poses, double s)
{
    const double at = clamp_arc(part, s);
    const Vec2 point = point_within(part, poses, at);
    return s == at ? point : vec2_add(point, s - at, part_tangent(part, poses, at));
}

double part_nearest(const SolidPart *part, const double *poses, Vec2 x, double about)
{
    double local[3] = {x.x, x.y};
    if (part->body != NO_BODY)
        pose_to_body(2, poses + (long)part->body * POSE_SIZE, (const double[]){x.x, x.y}, local);
    return outline_nearest(&part->curve, local, about);
}

int solid_parts_find(const SolidParts *parts, const double *poses, int side, int count, const Vec2 *points)
{
    int best = NO_PART, candidates = 0;
    for (int p = 0; p < parts->count; p++)
        if (parts->list[p].side == side) {
            best = p;
            candidates++;
        }
    double least = INFINITY;
    for (int p = 0; candidates > 1 && p < parts->count; p++) {
        const SolidPart *part = &parts->list[p];
        double sum = part->side == side ? 0 : INFINITY;
        for (int k = 0; k < count && sum < least; k++)
            sum +=
                vec2_distance(points[k], point_within(part, poses, part_nearest(part, poses, points[k], 0)));
        if (sum < least) {
            least = sum;
            best = p;
        }
    }
    return best;
}
