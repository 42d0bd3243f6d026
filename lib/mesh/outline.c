/* Evaluates, searches and edits a piecewise quadratic curve. Within a segment, the parameter u runs from 0 to
 * 1. */
#include "mesh/outline.h"

#include "base/list.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "mesh/face_projection.h"

#include <string.h>

enum { EXTENSION_SEGMENTS = 16 };

/* Segments that meet at more than this angle, in radians, make a corner. */
static const double CORNER_ANGLE = 0.1;

/* The coefficients c of segment k, with x(u) = c[0] + u (c[1] + u c[2]). */
static void segment_coefficients(const Outline *outline, long k, double coefficients[3][2])
{
    for (int i = 0; i < 2; i++) {
        const double a = outline->points[2 * k][i], m = outline->points[2 * k + 1][i] - a,
                     b = outline->points[2 * k + 2][i] - a;
        coefficients[0][i] = a;
        coefficients[1][i] = 4 * m - b;
        coefficients[2][i] = 2 * b - 4 * m;
    }
}

static void segment_point(const Outline *outline, int k, double u, double point[2])
{
    double coefficients[3][2];
    segment_coefficients(outline, k, coefficients);
    for (int i = 0; i < 2; i++)
        point[i] = coefficients[0][i] + u * (coefficients[1][i] + u * coefficients[2][i]);
}

/* The anticlockwise angle from a to b. */
static double signed_angle(const double a[2], const double b[2])
{
    return atan2(a[0] * b[1] - a[1] * b[0], vector_dot(2, a, b));
}

static void allocate_outline(Outline *outline, int count)
{
    *outline = (Outline){count, memory_new(2 * (size_t)count + 1, sizeof *outline->points),
                         NEW(double, count + 1), false};
}

static void compute_arc_lengths(Outline *outline)
{
    for (long k = 0; k < outline->count; k++)
        outline->arc_length[k + 1] =
            outline->arc_length[k] + vector_distance(2, outline->points[2 * k], outline->points[2 * k + 1]) +
            vector_distance(2, outline->points[2 * k + 1], outline->points[2 * k + 2]);
}

void outline_through(Outline *outline, int count, const double *points)
{
    allocate_outline(outline, count);
    memcpy(outline->points, points, (2 * (size_t)count + 1) * sizeof *outline->points);
    compute_arc_lengths(outline);
}

bool outline_of_shape(Outline *outline, const Shape *shape, Error *error)
{
    *outline = (Outline){0};
    int count = 0;
    double *points = shape_outline(shape, &count, error);
    if (!points)
        return false;
    outline_through(outline, count, points);
    outline->closed = true;
    free(points);
    return true;
}

/* Adds points beyond points[0], along the circle through it and the points one and two strides before it. The
 * extension is half of `length`, or a quarter of the circle if that is shorter. */
static void extend_end(double (*points)[2], long stride, double length)
{
    double chords[2][2];
    for (int i = 0; i < 2; i++) {
        chords[0][i] = points[-stride][i] - points[-2 * stride][i];
        chords[1][i] = points[0][i] - points[-stride][i];
    }
    const double last = vector_norm(2, chords[1]);
    const double curvature = 2 * signed_angle(chords[0], chords[1]) / (vector_norm(2, chords[0]) + last);
    const double step = length / fmax(2, 2 * fabs(curvature) * length / M_PI) / (2 * EXTENSION_SEGMENTS);
    double heading = atan2(chords[1][1], chords[1][0]) + curvature * (last + step) / 2;
    for (long n = 1; n <= 2L * EXTENSION_SEGMENTS; n++) {
        points[n * stride][0] = points[(n - 1) * stride][0] + step * cos(heading);
        points[n * stride][1] = points[(n - 1) * stride][1] + step * sin(heading);
        heading += curvature * step;
    }
}

void outline_extend(Outline *outline)
{
    Outline inner = *outline;
    allocate_outline(outline, inner.count + 2 * EXTENSION_SEGMENTS);
    double(*first)[2] = outline->points + 2L * EXTENSION_SEGMENTS;
    memcpy(first, inner.points, (2 * (size_t)inner.count + 1) * sizeof *first);
    extend_end(first, -1, outline_length(&inner));
    extend_end(first + 2L * inner.count, 1, outline_length(&inner));
    compute_arc_lengths(outline);
    outline_clear(&inner);
}

void outline_clear(Outline *outline)
{
    free(outline->points);
    free(outline->arc_length);
    *outline = (Outline){0};
}

/* The arc length at which the period that contains s starts; 0 on an open curve. */
static double period_start(const Outline *outline, double s)
{
    return outline->closed ? outline_length(outline) * floor(s / outline_length(outline)) : 0;
}

void outline_point(const Outline *outline, double s, double point[2])
{
    const double at = fmin(fmax(s - period_start(outline, s), 0), outline_length(outline));
    int low = 0;
    for (int high = outline->count; high - low > 1;) {
        const int middle = (low + high) / 2;
        if (outline->arc_length[middle] <= at)
            low = middle;
        else
            high = middle;
    }
    segment_point(outline, low,
                  (at - outline->arc_length[low]) / (outline->arc_length[low + 1] - outline->arc_length[low]),
                  point);
}

/* The best point so far in a search: its distance from the target, and its arc length. */
typedef struct {
    double separation, s;
} OutlineCandidate;

static void keep_nearer_candidate(const Outline *outline, int k, double u, const double point[2],
                                  OutlineCandidate *best)
{
    double here[2];
    segment_point(outline, k, u, here);
    const double separation = vector_distance(2, here, point);
    if (separation < best->separation)
        *best =
            (OutlineCandidate){separation, (1 - u) * outline->arc_length[k] + u * outline->arc_length[k + 1]};
}

/* Adds whole periods to s, to bring it as near as possible to `about`. */
static double nearest_period(const Outline *outline, double s, double about)
{
    return s + period_start(outline, about - s + outline_length(outline) / 2);
}

/* No point of a segment is further from its middle node than the segment's length. So a segment can be
 * skipped if its middle node is further away, by that length, than the nearest middle node. */
double outline_nearest(const Outline *outline, const double point[2], double about)
{
    double bound = INFINITY;
    for (long k = 0; k < outline->count; k++) {
        const double separation = vector_distance(2, outline->points[2 * k + 1], point);
        bound = separation < bound ? separation : bound;
    }
    OutlineCandidate best = {INFINITY, NAN};
    for (int k = 0; k < outline->count; k++) {
        const double *const nodes[] = {outline->points[2L * k], outline->points[2L * k + 1],
                                       outline->points[2L * k + 2]};
        if (vector_distance(2, nodes[1], point) <=
            bound + (outline->arc_length[k + 1] - outline->arc_length[k]))
            keep_nearer_candidate(outline, k, (1 + project_on_face(1, nodes, 2, point).xi[0]) / 2, point,
                                  &best);
    }
    return nearest_period(outline, best.s, about);
}

/* The unit tangent at node 0, 1 or 2 of the segment through `points` [3][2]. */
static void segment_tangent(const double *points, int node, double tangent[2])
{
    for (int i = 0; i < 2; i++)
        tangent[i] =
            points[4 + i] - points[i] + 2 * (node - 1) * (points[i] - 2 * points[2 + i] + points[4 + i]);
    vector_scale(2, 1 / vector_norm(2, tangent), tangent);
}

double segment_kink_angle(const double *before, const double *after)
{
    double a[2], b[2];
    segment_tangent(before, 2, a);
    segment_tangent(after, 0, b);
    return fabs(signed_angle(a, b));
}

double outline_next_corner(const Outline *outline, double after)
{
    const double period = period_start(outline, after), length = outline_length(outline);
    for (int k = 1; k < (outline->closed ? 2 * outline->count + 1 : outline->count); k++) {
        const int periods = k / outline->count;
        const double at = period + periods * length + outline->arc_length[k % outline->count];
        const double *before = outline->points[2L * ((k - 1) % outline->count)];
        if (at > after + 1e-9 * length &&
            segment_kink_angle(before, outline->points[2L * (k % outline->count)]) > CORNER_ANGLE)
            return at;
    }
    return INFINITY;
}

double outline_crossing(const Outline *outline, const double normal[2], double level, const double point[2],
                        double about)
{
    OutlineCandidate best = {INFINITY, NAN};
    for (int k = 0; k < outline->count; k++) {
        const double c = vector_dot(2, normal, outline->points[2L * k]) - level;
        if (c > 0 || vector_dot(2, normal, outline->points[2L * k + 2]) <= level)
            continue;
        double coefficients[3][2];
        segment_coefficients(outline, k, coefficients);
        const double b = vector_dot(2, normal, coefficients[1]), a = vector_dot(2, normal, coefficients[2]);
        /* The root at which a u^2 + b u + c increases, in the form that is stable as a tends to 0. */
        keep_nearer_candidate(outline, k, c < 0 ? -2 * c / (b + sqrt(b * b - 4 * a * c)) : 0, point, &best);
    }
    return nearest_period(outline, best.s, about);
}

void outline_normal(const Outline *outline, int index, double normal[2])
{
    double sum[2] = {0}, tangent[2];
    for (int segment = index ? (index - 1) / 2 : -1; segment <= index / 2; segment++)
        if (outline->closed || (segment >= 0 && segment < outline->count)) {
            segment_tangent(outline->points[2L * ((segment + outline->count) % outline->count)],
                            index - 2 * segment, tangent);
            vector_add(2, 1, tangent, sum);
        }
    normal[0] = -sum[1] / vector_norm(2, sum);
    normal[1] = sum[0] / vector_norm(2, sum);
}

void outline_part(const Outline *outline, double from, double to, Outline *part)
{
    const double length = outline_length(outline), least = 1e-7 * (to - from);
    double *cuts = NULL;
    int count = 0;
    APPEND(cuts, count, from);
    for (int period = -1; period < 3; period++)
        for (int k = 0; k < outline->count && (outline->closed || period == 0); k++) {
            const double at = period * length + outline->arc_length[k];
            if (at > from + least && at < to - least)
                APPEND(cuts, count, at);
        }
    APPEND(cuts, count, to);
    double *points = NEW(double, 4 * count);
    for (long n = 0; n < 2L * count - 1; n++)
        outline_point(outline, (cuts[n / 2] + cuts[(n + 1) / 2]) / 2, points + 2 * n);
    outline_through(part, count - 1, points);
    free(points);
    free(cuts);
}

void outline_halve(Outline *outline, const bool *halved)
{
    double *points = NEW(double, 8L * outline->count + 2), *point = points;
    int count = outline->count;
    for (int n = 0; n <= 2 * outline->count; n++, point += 2) {
        const int k = n / 2;
        vector_copy(2, outline->points[n], point);
        if (k == outline->count || !halved[k])
            continue;
        const double length = outline->arc_length[k + 1] - outline->arc_length[k];
        outline_point(outline, outline->arc_length[k] + (n % 2 ? 0.75 : 0.25) * length, point += 2);
        count += n % 2;
    }
    Outline original = *outline;
    outline_through(outline, count, points);
    outline_clear(&original);
    free(points);
}

double outline_area(const Outline *outline)
{
    double area = 0;
    for (int n = 0; n < 2 * outline->count; n++) {
        const double *a = outline->points[n], *b = outline->points[n + 1];
        area += (a[0] + b[0]) * (b[1] - a[1]) / 2;
    }
    return area;
}

bool outline_contains(const Outline *outline, const double point[2])
{
    bool inside = false;
    for (int n = 0; n < 2 * outline->count; n++) {
        const double *a = outline->points[n], *b = outline->points[n + 1];
        if ((a[1] > point[1]) != (b[1] > point[1]))
            inside ^= point[0] < a[0] + (b[0] - a[0]) * (point[1] - a[1]) / (b[1] - a[1]);
    }
    return inside;
}
