/* Segments are joined by sorting them by their starting keys, and finding each one's successor by binary
 * search. */
#include "plot/curves.h"

#include "base/list.h"
#include "base/memory.h"
#include "base/vector.h"

Window window_empty(void)
{
    return (Window){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

void window_add(Window *window, const double x[2])
{
    for (int i = 0; i < 2; i++) {
        window->low[i] = fmin(window->low[i], x[i]);
        window->high[i] = fmax(window->high[i], x[i]);
    }
}

Curve *curves_start(Curves *curves, int tag)
{
    APPEND(curves->items, curves->count, (Curve){.tag = tag});
    return &curves->items[curves->count - 1];
}

void curve_add(Curve *curve, const double x[2])
{
    const double x0 = x[0], x1 = x[1]; /* x may be one of the curve's own points */
    curve->points = list_grow(curve->points, curve->count, sizeof *curve->points);
    curve->points[curve->count][0] = x0;
    curve->points[curve->count++][1] = x1;
}

double curve_area(const Curve *curve)
{
    double area = 0;
    for (int i = 2; i < curve->count; i++) {
        const double *o = curve->points[0], *a = curve->points[i - 1], *b = curve->points[i];
        area += ((a[0] - o[0]) * (b[1] - o[1]) - (a[1] - o[1]) * (b[0] - o[0])) / 2;
    }
    return area;
}

/* Clips a polygon to the half-plane sign * (x[i] - level) >= 0. */
static Curve clipped_by_line(const Curve *curve, int i, double level, double sign)
{
    Curve kept = {.tag = curve->tag};
    for (int n = 0; n < curve->count; n++) {
        const double *a = curve->points[n], *b = curve->points[(n + 1) % curve->count];
        const bool inside = sign * (a[i] - level) >= 0;
        if (inside)
            curve_add(&kept, a);
        if (inside == (sign * (b[i] - level) >= 0))
            continue;
        double crossing[2];
        crossing[i] = level;
        crossing[1 - i] = a[1 - i] + (b[1 - i] - a[1 - i]) * (level - a[i]) / (b[i] - a[i]);
        curve_add(&kept, crossing);
    }
    return kept;
}

Curve curve_clipped(const Curve *curve, const Window *window)
{
    Curve kept = {0};
    for (int side = 0; side < 4; side++) {
        const int i = side / 2;
        const Curve next = clipped_by_line(side ? &kept : curve, i,
                                           side % 2 ? window->high[i] : window->low[i], side % 2 ? -1 : 1);
        free(kept.points);
        kept = next;
    }
    return kept;
}

/* Returns the point between `first` and `last` that is farthest from their chord, in units of the tolerance.
 * Returns `last` if all are within the tolerance. */
static int farthest_point(const Curve *curve, int first, int last, const double tolerance[2])
{
    double chord[2], worst = 1;
    int farthest = last;
    for (int i = 0; i < 2; i++)
        chord[i] = (curve->points[last][i] - curve->points[first][i]) / tolerance[i];
    const double square = vector_dot(2, chord, chord);
    for (int n = first + 1; n < last; n++) {
        double offset[2];
        for (int i = 0; i < 2; i++)
            offset[i] = (curve->points[n][i] - curve->points[first][i]) / tolerance[i];
        const double along = square > 0 ? vector_dot(2, offset, chord) / square : 0;
        vector_add(2, along < 0 ? 0 : along > 1 ? -1 : -along, chord, offset);
        if (vector_dot(2, offset, offset) > worst) {
            worst = vector_dot(2, offset, offset);
            farthest = n;
        }
    }
    return farthest;
}

/* Douglas-Peucker in place. `pending` is a stack of the ends of the stretches that remain. */
static void simplify(Curve *curve, const double tolerance[2])
{
    int *pending = NEW(int, curve->count), depth = 1, kept = 1;
    pending[0] = curve->count - 1;
    for (int first = 0; depth > 0;) {
        const int last = pending[depth - 1], farthest = farthest_point(curve, first, last, tolerance);
        if (farthest != last) {
            pending[depth++] = farthest;
            continue;
        }
        vector_copy(2, curve->points[last], curve->points[kept++]);
        first = last;
        depth--;
    }
    curve->count = kept;
    free(pending);
}

void curves_simplify(Curves *curves, const double tolerance[2])
{
    for (int i = 0; i < curves->count; i++)
        if (curves->items[i].count > 2)
            simplify(&curves->items[i], tolerance);
}

void curves_clear(Curves *curves)
{
    for (int i = 0; i < curves->count; i++)
        free(curves->items[i].points);
    free(curves->items);
    *curves = (Curves){0};
}

void segments_add(CurveSegments *segments, CurveSegment segment)
{
    APPEND(segments->items, segments->count, segment);
}

static int compare_segments(const void *left, const void *right)
{
    const CurveSegment *a = left, *b = right;
    const int end = a->key[0] == b->key[0];
    return (a->key[end] > b->key[end]) - (a->key[end] < b->key[end]);
}

/* Returns the first of the sorted segments that starts at the key and is not marked, or -1. */
static int segment_from(const CurveSegments *segments, uint64_t key, const bool *marked)
{
    int low = 0;
    for (int high = segments->count; low < high;) {
        const int middle = low + (high - low) / 2;
        if (segments->items[middle].key[0] < key)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < segments->count && segments->items[low].key[0] == key; low++)
        if (!marked[low])
            return low;
    return -1;
}

/* The first sweep traces the open curves, from the segments that follow no other. The segments that remain
 * form closed curves. */
void segments_join(CurveSegments *segments, int tag, Curves *curves)
{
    if (!segments->count)
        return;
    qsort(segments->items, (size_t)segments->count, sizeof(CurveSegment), compare_segments);
    bool *follows = NEW(bool, segments->count), *used = NEW(bool, segments->count);
    for (int i = 0; i < segments->count; i++) {
        const int next = segment_from(segments, segments->items[i].key[1], follows);
        if (next >= 0)
            follows[next] = true;
    }
    for (int sweep = 0; sweep < 2; sweep++)
        for (int start = 0; start < segments->count; start++) {
            if (used[start] || (follows[start] && !sweep))
                continue;
            Curve *curve = curves_start(curves, tag);
            curve_add(curve, segments->items[start].x[0]);
            for (int i = start; i >= 0; i = segment_from(segments, segments->items[i].key[1], used)) {
                curve_add(curve, segments->items[i].x[1]);
                used[i] = true;
            }
        }
    free(follows);
    free(used);
    free(segments->items);
    *segments = (CurveSegments){0};
}
