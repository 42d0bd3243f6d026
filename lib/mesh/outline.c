#include "mesh/outline.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/reach.h"

#include <string.h>

enum { SMOOTH_PIECES = 1024, EXTRA_PIECES = 16 };

/* Pieces that meet at more than this angle make a corner. */
static const double CORNER = 0.1;

/* Piece k at a share u of its way: p[0] + u (p[1] + u p[2]). */
static void piece_powers(const Outline *outline, long k, double power[3][2])
{
    for (int i = 0; i < 2; i++) {
        const double a = outline->points[2 * k][i], m = outline->points[2 * k + 1][i] - a,
                     b = outline->points[2 * k + 2][i] - a;
        power[0][i] = a;
        power[1][i] = 4 * m - b;
        power[2][i] = 2 * b - 4 * m;
    }
}

static void piece_point(const Outline *outline, int k, double u, double point[2], double tangent[2])
{
    double power[3][2];
    piece_powers(outline, k, power);
    for (int i = 0; i < 2; i++) {
        point[i] = power[0][i] + u * (power[1][i] + u * power[2][i]);
        tangent[i] = power[1][i] + 2 * u * power[2][i];
    }
}

static double turn_from(const double a[2], const double b[2])
{
    return atan2(a[0] * b[1] - a[1] * b[0], vector_dot(2, a, b));
}

static void allocate(Outline *outline, int count, bool closed)
{
    *outline = (Outline){count, memory_new(2 * (size_t)count + 1, sizeof *outline->points),
                         NEW(double, count + 1), closed};
}

static void measure(Outline *outline)
{
    for (long k = 0; k < outline->count; k++)
        outline->along[k + 1] = outline->along[k] +
                                vector_distance(2, outline->points[2 * k], outline->points[2 * k + 1]) +
                                vector_distance(2, outline->points[2 * k + 1], outline->points[2 * k + 2]);
}

bool outline_of_shape(Outline *outline, const Shape *shape, Error *error)
{
    const int count = shape->kind == SHAPE_POLYGON ? shape->corner_count : SMOOTH_PIECES;
    allocate(outline, count, true);
    for (long n = 0; n <= 2L * count; n++) {
        double *point = outline->points[n], reach = 1;
        if (shape->kind == SHAPE_POLYGON) {
            vector_add(2, 0.5, shape->corners + 2 * ((count - n / 2) % count), point);
            vector_add(2, 0.5, shape->corners + 2 * ((count - (n + 1) / 2) % count), point);
            continue;
        }
        const bool ellipse = shape->kind == SHAPE_ELLIPSOID;
        point[0] = (ellipse ? shape->half[0] : 1) * cos(M_PI * (double)n / count);
        point[1] = (ellipse ? shape->half[1] : 1) * -sin(M_PI * (double)n / count);
        if (!shape_reach(shape, 2, point, &reach, error))
            return false;
        vector_scale(2, reach, point);
    }
    measure(outline);
    return true;
}

void outline_through(Outline *outline, int count, const double *points)
{
    allocate(outline, count, false);
    memcpy(outline->points, points, (2 * (size_t)count + 1) * sizeof *outline->points);
    measure(outline);
}

/* From `points`, and those one and two strides back, round the circle through them: for half the curve's
 * length, or a quarter turn. */
static void extend_end(double (*points)[2], long stride, double length)
{
    double chords[2][2];
    for (int i = 0; i < 2; i++) {
        chords[0][i] = points[-stride][i] - points[-2 * stride][i];
        chords[1][i] = points[0][i] - points[-stride][i];
    }
    const double last = vector_norm(2, chords[1]);
    const double curvature = 2 * turn_from(chords[0], chords[1]) / (vector_norm(2, chords[0]) + last);
    const double step = length / fmax(2, 2 * fabs(curvature) * length / M_PI) / (2 * EXTRA_PIECES);
    double heading = atan2(chords[1][1], chords[1][0]) + curvature * (last + step) / 2;
    for (long n = 1; n <= 2L * EXTRA_PIECES; n++) {
        points[n * stride][0] = points[(n - 1) * stride][0] + step * cos(heading);
        points[n * stride][1] = points[(n - 1) * stride][1] + step * sin(heading);
        heading += curvature * step;
    }
}

void outline_extend(Outline *outline)
{
    Outline inner = *outline;
    allocate(outline, inner.count + 2 * EXTRA_PIECES, false);
    double(*first)[2] = outline->points + 2L * EXTRA_PIECES;
    memcpy(first, inner.points, (2 * (size_t)inner.count + 1) * sizeof *first);
    extend_end(first, -1, outline_length(&inner));
    extend_end(first + 2L * inner.count, 1, outline_length(&inner));
    measure(outline);
    outline_clear(&inner);
}

void outline_clear(Outline *outline)
{
    free(outline->points);
    free(outline->along);
    *outline = (Outline){0};
}

static double lap_start(const Outline *outline, double distance)
{
    return outline->closed ? outline_length(outline) * floor(distance / outline_length(outline)) : 0;
}

void outline_point(const Outline *outline, double distance, double point[2])
{
    const double at = fmin(fmax(distance - lap_start(outline, distance), 0), outline_length(outline));
    int low = 0;
    for (int high = outline->count; high - low > 1;)
        *(outline->along[(low + high) / 2] <= at ? &low : &high) = (low + high) / 2;
    double tangent[2];
    piece_point(outline, low, (at - outline->along[low]) / (outline->along[low + 1] - outline->along[low]),
                point, tangent);
}

/* The best place so far in a search. */
typedef struct {
    double miss, distance;
} Best;

static void consider(const Outline *outline, int k, double u, const double point[2], Best *best)
{
    double here[2], tangent[2];
    piece_point(outline, k, u, here, tangent);
    const double miss = vector_distance(2, here, point);
    if (miss < best->miss)
        *best = (Best){miss, (1 - u) * outline->along[k] + u * outline->along[k + 1]};
}

static double on_lap(const Outline *outline, double distance, double about)
{
    return distance + lap_start(outline, about - distance + outline_length(outline) / 2);
}

double outline_nearest(const Outline *outline, const double point[2], double about)
{
    Best best = {INFINITY, NAN};
    for (int k = 0; k < outline->count; k++) {
        double u = 0.5, here[2], tangent[2];
        for (int step = 0; step < 4; step++) {
            piece_point(outline, k, u, here, tangent);
            vector_add(2, -1, point, here);
            u = fmin(fmax(u - vector_dot(2, here, tangent) / vector_dot(2, tangent, tangent), 0), 1);
        }
        consider(outline, k, u, point, &best);
    }
    return on_lap(outline, best.distance, about);
}

/* The angle by which the curve turns where piece k starts. */
static double kink(const Outline *outline, int k)
{
    double point[2], before[2], after[2];
    piece_point(outline, (k + outline->count - 1) % outline->count, 1, point, before);
    piece_point(outline, k % outline->count, 0, point, after);
    return fabs(turn_from(before, after));
}

double outline_next_corner(const Outline *outline, double after)
{
    const double lap = lap_start(outline, after), length = outline_length(outline);
    for (int k = 1; k < (outline->closed ? 2 * outline->count + 1 : outline->count); k++) {
        const int laps = k / outline->count;
        const double at = lap + laps * length + outline->along[k % outline->count];
        if (at > after + 1e-9 * length && kink(outline, k) > CORNER)
            return at;
    }
    return INFINITY;
}

double outline_crossing(const Outline *outline, const double normal[2], double level, const double point[2],
                        double about)
{
    Best best = {INFINITY, NAN};
    for (int k = 0; k < outline->count; k++) {
        const double c = vector_dot(2, normal, outline->points[2L * k]) - level;
        if (c > 0 || vector_dot(2, normal, outline->points[2L * k + 2]) <= level)
            continue;
        double power[3][2];
        piece_powers(outline, k, power);
        const double b = vector_dot(2, normal, power[1]), a = vector_dot(2, normal, power[2]);
        /* The rising root of a u^2 + b u + c, in the form that holds as a goes to zero. */
        consider(outline, k, c < 0 ? -2 * c / (b + sqrt(b * b - 4 * a * c)) : 0, point, &best);
    }
    return on_lap(outline, best.distance, about);
}
