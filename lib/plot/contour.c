#include "plot/contour.h"

#include "base/memory.h"
#include "base/vector.h"

enum { MOST_LOOPS = 3000, SAMPLES = 2000, SPIKE_SAMPLES = 10 };
/* As a part of a band's width: what is smaller is taken for rounding. */
static const double BAND_SLACK = 1e-4;

static int compare_numbers(const void *left, const void *right)
{
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* Zero if none of it shows. */
static double area_shown(const Triangulation *sheet, const int triangle[3], const Window *window)
{
    double points[3][2];
    Window box = window_empty();
    for (int k = 0; k < 3; k++) {
        vector_copy(2, sheet->vertices[triangle[k]].x, points[k]);
        window_add(&box, points[k]);
    }
    for (int i = 0; i < 2; i++)
        if (box.high[i] < window->low[i] || box.low[i] > window->high[i])
            return 0;
    return fabs(curve_area(&(Curve){points, 3, 0}));
}

/* Values are sampled evenly by area. An end is a spike if it doubles the range that the rest of them have. */
static ValueRange without_spikes(const Triangulation *sheet, const double *values, const double *areas,
                                 double total, ValueRange range)
{
    double samples[SAMPLES], passed = 0;
    int count = 0;
    for (int t = 0; t < sheet->triangle_count; t++)
        for (passed += areas[t]; count < SAMPLES && count + 0.5 < passed / total * SAMPLES; count++)
            samples[count] = values[sheet->triangles[t][count % 3]];
    if (count < SAMPLES)
        return range;
    qsort(samples, SAMPLES, sizeof(double), compare_numbers);
    const double low = samples[SPIKE_SAMPLES], high = samples[SAMPLES - 1 - SPIKE_SAMPLES];
    const double spread = high - low;
    const bool below = spread > 0 && low - range.low > spread,
               above = spread > 0 && range.high - high > spread;
    return (ValueRange){below ? low : range.low, above ? high : range.high, below || above};
}

ValueRange contour_range(const Triangulation *sheet, const double *values, const Window *window, bool trim)
{
    ValueRange range = {INFINITY, -INFINITY, false};
    double *areas = NEW(double, sheet->triangle_count), total = 0;
    for (int t = 0; t < sheet->triangle_count; t++) {
        total += areas[t] = area_shown(sheet, sheet->triangles[t], window);
        for (int k = 0; areas[t] > 0 && k < 3; k++) {
            range.low = fmin(range.low, values[sheet->triangles[t][k]]);
            range.high = fmax(range.high, values[sheet->triangles[t][k]]);
        }
    }
    if (trim)
        range = without_spikes(sheet, values, areas, total, range);
    free(areas);
    return range;
}

/* Puts an end of the segment where the values reach the level between two vertices. */
static void end_at_level(Segment *segment, int end, const Triangulation *sheet, const double *values, int a,
                         int b, double level)
{
    const int first = a < b ? a : b, second = a + b - first;
    const double part = (level - values[first]) / (values[second] - values[first]);
    segment->key[end] = (uint64_t)second << 32 | (uint64_t)first;
    for (int i = 0; i < 2; i++)
        segment->x[end][i] = (1 - part) * sheet->vertices[first].x[i] + part * sheet->vertices[second].x[i];
}

/* Each has the higher values on its left. */
static Segments level_segments(const Triangulation *sheet, const double *values, double level)
{
    Segments segments = {0};
    for (int t = 0; t < sheet->triangle_count; t++) {
        const int *v = sheet->triangles[t];
        const bool above[3] = {values[v[0]] >= level, values[v[1]] >= level, values[v[2]] >= level};
        if (above[0] == above[1] && above[1] == above[2])
            continue;
        Segment segment = {0};
        for (int k = 0; k < 3; k++)
            if (above[k] != above[(k + 1) % 3])
                end_at_level(&segment, !above[k], sheet, values, v[k], v[(k + 1) % 3], level);
        segments_add(&segments, segment);
    }
    return segments;
}

void contour_line(const Triangulation *sheet, const double *values, double level, Curves *curves)
{
    Segments segments = level_segments(sheet, values, level);
    segments_join(&segments, 0, curves);
}

/* The loops round the region where the values reach the level. */
static void add_region(const Triangulation *sheet, const double *values, double level, int band,
                       Curves *loops)
{
    Segments segments = level_segments(sheet, values, level);
    for (int b = 0; b < sheet->border_count; b++) {
        const int *ends = sheet->borders[b].ends;
        if (!sheet->borders[b].rim || (values[ends[0]] < level && values[ends[1]] < level))
            continue;
        Segment segment = triangulation_segment(sheet, &sheet->borders[b]);
        for (int end = 0; end < 2; end++)
            if (values[ends[end]] < level)
                end_at_level(&segment, end, sheet, values, ends[0], ends[1], level);
        segments_add(&segments, segment);
    }
    segments_join(&segments, band, loops);
}

typedef struct {
    Curve curve;
    double area;
} Loop;

/* Larger first. Of loops that coincide, the last painted is the highest hill or the lowest hole. */
static int compare_loops(const void *left, const void *right)
{
    const Loop *a = left, *b = right;
    if (fabs(a->area) != fabs(b->area))
        return fabs(a->area) < fabs(b->area) ? 1 : -1;
    return (a->area > 0 ? a->curve.tag : -a->curve.tag) - (b->area > 0 ? b->curve.tag : -b->curve.tag);
}

/* Contours never cross, so the loops of all levels nest, and no polygon needs a hole: inside an anticlockwise
 * loop is its own band, and inside a clockwise one, the band below. */
Curves contour_bands(const Triangulation *sheet, const double *values, const Scale *scale, double least_area)
{
    Curves curves = {0};
    for (int band = 0; band < scale->count; band++)
        add_region(sheet, values, band ? scale_level(scale, band - BAND_SLACK) : -INFINITY, band, &curves);
    const int count = curves.count;
    Loop *loops = NEW(Loop, count);
    for (int i = 0; i < count; i++)
        loops[i] = (Loop){curves.items[i], curve_area(&curves.items[i])};
    qsort(loops, (size_t)count, sizeof(Loop), compare_loops);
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
