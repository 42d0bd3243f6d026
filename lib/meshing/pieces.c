#include "meshing/pieces.h"

#include "base/list.h"
#include "base/vector.h"

/* At node 0, 1 or 2 of the piece through three points. */
static void piece_tangent(const double *points, int node, double tangent[2])
{
    for (int i = 0; i < 2; i++)
        tangent[i] =
            points[4 + i] - points[i] + 2 * (node - 1) * (points[i] - 2 * points[2 + i] + points[4 + i]);
    vector_scale(2, 1 / vector_norm(2, tangent), tangent);
}

double pieces_kink(const double *before, const double *after)
{
    double a[2], b[2];
    piece_tangent(before, 2, a);
    piece_tangent(after, 0, b);
    return fabs(atan2(a[0] * b[1] - a[1] * b[0], vector_dot(2, a, b)));
}

void outline_normal(const Outline *outline, int index, double normal[2])
{
    double sum[2] = {0}, tangent[2];
    for (int piece = index ? (index - 1) / 2 : -1; piece <= index / 2; piece++)
        if (outline->closed || (piece >= 0 && piece < outline->count)) {
            piece_tangent(outline->points[2L * ((piece + outline->count) % outline->count)],
                          index - 2 * piece, tangent);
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
    for (int lap = -1; lap < 3; lap++)
        for (int k = 0; k < outline->count && (outline->closed || lap == 0); k++) {
            const double at = lap * length + outline->along[k];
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
        const double length = outline->along[k + 1] - outline->along[k];
        outline_point(outline, outline->along[k] + (n % 2 ? 0.75 : 0.25) * length, point += 2);
        count += n % 2;
    }
    outline_clear(outline);
    outline_through(outline, count, points);
    free(points);
}
