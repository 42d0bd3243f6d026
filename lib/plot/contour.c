/* Contours are found by marching triangles: each triangle that a level crosses gives one segment, and the
 * segments are then joined into curves. */
#include "plot/contour.h"

#include "base/memory.h"
#include "base/vector.h"

/* Only the MOST_LOOPS largest loops are drawn. To find spikes, SAMPLES values are taken, and SPIKE_SAMPLES of
 * them are left out at each end. */
enum { MOST_LOOPS = 3000, SAMPLES = 2000, SPIKE_SAMPLES = 10 };
/* A value that is less than this fraction of a band's width below the band counts as in it, so that rounding
 * errors draw no contours. */
static const double BAND_TOLERANCE = 1e-4;

static int compare_numbers(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The triangle's area, or zero if its bounding box is outside the window. */
static double area_shown(const Triangulation *triangulation, const int triangle[3], const Window *window)
{
    double points[3][2];
    Window box = window_empty();
    for (int k = 0; k < 3; k++) {
        vector_copy(2, triangulation->vertices[triangle[k]].x, points[k]);
        window_add(&box, points[k]);
    }
    for (int i = 0; i < 2; i++)
        if (box.high[i] < window->low[i] || box.low[i] > window->high[i])
            return 0;
    return fabs(curve_area(&(Curve){points, 3, 0}));
}

/* Samples the values uniformly by area, and takes the range of the samples without the lowest and highest
 * 0.5%. An end of the full range is a spike, and is cut off, if it lies further beyond that range than the
 * range is wide. */
static ValueRange without_spikes(const Triangulation *triangulation, const double *values,
                                 const double *areas, double total, ValueRange range)
{
    double samples[SAMPLES], area_so_far = 0;
    int count = 0;
    for (int t = 0; t < triangulation->triangle_count; t++)
        for (area_so_far += areas[t]; count < SAMPLES && count + 0.5 < area_so_far / total * SAMPLES; count++)
            samples[count] = values[triangulation->triangles[t][count % 3]];
    if (count < SAMPLES)
        return range;
    qsort(samples, SAMPLES, sizeof(double), compare_numbers);
    const double low = samples[SPIKE_SAMPLES], high = samples[SAMPLES - 1 - SPIKE_SAMPLES];
    const double width = high - low;
    const bool below = width > 0 && low - range.low > width, above = width > 0 && range.high - high > width;
    return (ValueRange){below ? low : range.low, above ? high : range.high, below || above};
}

ValueRange contour_range(const Triangulation *triangulation, const double *values, const Window *window,
                         bool trim)
{
    ValueRange range = {INFINITY, -INFINITY, false};
    double *areas = NEW(double, triangulation->triangle_count), total = 0;
    for (int t = 0; t < triangulation->triangle_count; t++) {
        total += areas[t] = area_shown(triangulation, triangulation->triangles[t], window);
        for (int k = 0; areas[t] > 0 && k < 3; k++) {
            range.low = fmin(range.low, values[triangulation->triangles[t][k]]);
            range.high = fmax(range.high, values[triangulation->triangles[t][k]]);
        }
    }
    if (trim)
        range = without_spikes(triangulation, values, areas, total, range);
    free(areas);
    return range;
}

/* Puts one end of the segment where the field equals the level on the edge between vertices a and b. The
 * end's key identifies the edge, so the two triangles on it agree. */
static void end_at_level(CurveSegment *segment, int end, const Triangulation *triangulation,
                         const double *values, int a, int b, double level)
{
    const int first = a < b ? a : b, second = a + b - first;
    const double fraction = (level - values[first]) / (values[second] - values[first]);
    segment->key[end] = (uint64_t)second << 32 | (uint64_t)first;
    for (int i = 0; i < 2; i++)
        segment->x[end][i] = (1 - fraction) * triangulation->vertices[first].x[i] +
                             fraction * triangulation->vertices[second].x[i];
}

/* The segments of one contour, each directed so that the higher values are on its left. */
static CurveSegments level_segments(const Triangulation *triangulation, const double *values, double level)
{
    CurveSegments segments = {0};
    for (int t = 0; t < triangulation->triangle_count; t++) {
        const int *v = triangulation->triangles[t];
        const bool above[3] = {values[v[0]] >= level, values[v[1]] >= level, values[v[2]] >= level};
        if (above[0] == above[1] && above[1] == above[2])
            continue;
        CurveSegment segment = {0};
        for (int k = 0; k < 3; k++)
            if (above[k] != above[(k + 1) % 3])
                end_at_level(&segment, !above[k], triangulation, values, v[k], v[(k + 1) % 3], level);
        segments_add(&segments, segment);
    }
    return segments;
}

void contour_line(const Triangulation *triangulation, const double *values, double level, Curves *curves)
{
    CurveSegments segments = level_segments(triangulation, values, level);
    segments_join(&segments, 0, curves);
}

/* Adds the closed curves that bound the region where the field is at least `level`. They consist of the
 * contour and of parts of the triangulation's outline. */
static void add_region(const Triangulation *triangulation, const double *values, double level, int band,
                       Curves *loops)
{
    CurveSegments segments = level_segments(triangulation, values, level);
    for (int e = 0; e < triangulation->edge_count; e++) {
        const int *ends = triangulation->edges[e].ends;
        if (!triangulation->edges[e].on_outline || (values[ends[0]] < level && values[ends[1]] < level))
            continue;
        CurveSegment segment = triangulation_segment(triangulation, &triangulation->edges[e]);
        for (int end = 0; end < 2; end++)
            if (values[ends[end]] < level)
                end_at_level(&segment, end, triangulation, values, ends[0], ends[1], level);
        segments_add(&segments, segment);
    }
    segments_join(&segments, band, loops);
}

typedef struct {
    Curve curve;
    double area;
} ContourLoop;

/* Sorts the larger loops first, which is the order of painting. Of loops that coincide, the last is the one
 * of the highest level if they enclose higher values, and of the lowest level if they enclose lower ones. */
static int compare_loops(const void *left, const void *right)
{
    const ContourLoop *a = left, *b = right;
    if (fabs(a->area) != fabs(b->area))
        return fabs(a->area) < fabs(b->area) ? 1 : -1;
    return (a->area > 0 ? a->curve.tag : -a->curve.tag) - (b->area > 0 ? b->curve.tag : -b->curve.tag);
}

/* Contours never cross, so the loops of all levels are nested, and no polygon needs a hole. Just inside an
 * anticlockwise loop is its own band, and just inside a clockwise loop is the band below. */
Curves contour_bands(const Triangulation *triangulation, const double *values, const ColourScale *scale,
                     double least_area)
{
    Curves curves = {0};
    for (int band = 0; band < scale->count; band++)
        add_region(triangulation, values, band ? scale_level(scale, band - BAND_TOLERANCE) : -INFINITY, band,
                   &curves);
    const int count = curves.count;
    ContourLoop *loops = NEW(ContourLoop, count);
    for (int i = 0; i < count; i++)
        loops[i] = (ContourLoop){curves.items[i], curve_area(&curves.items[i])};
    qsort(loops, (size_t)count, sizeof(ContourLoop), compare_loops);
    curves.count = 0;
    for (int i = 0; i < count; i++) {
        loops[i].curve.tag -= loops[i].area < 0;
        if (i < MOST_LOOPS && fabs(loops[i].area) >= least_area)
            curves.items[curves.count++] = loops[i].curve;
        else
            free(loops[i].curve.points);
    }
    free(loops);
    return curves;
}
