/* Finds each curve's anchors, which are the places at which it must have a vertex, and then divides it
 * between them. The curve's present faces give the lengths that are wanted. */
#include "meshing/hull_alignment.h"

#include "base/list.h"
#include "base/vector.h"
#include "meshing/boundary_division.h"

enum { GOLDEN_SECTIONS = 14 };

/* In lengths of a face: the widest gap that has an anchor; the least distance between anchors, and from the
 * end of a curve; and the least second difference of the distance at a minimum, which parallel sides do not
 * reach. */
static const double WIDEST_GAP = 1, ANCHOR_SPACING = 0.7, END_SPACING = 0.1, LEAST_DIP = 1e-3;

typedef struct {
    int count;
    CurveAnchor *list;
} AnchorList;

/* A disc that holds a curve. */
typedef struct {
    double centre[2], radius;
} CurveBound;

static const Outline *coarsest(const BoundaryCurve *part)
{
    return part->faces.count ? &part->faces : &part->curve;
}

static CurveBound bound_of(const Outline *curve)
{
    CurveBound bound = {0};
    for (int n = 0; n <= 2 * curve->count; n++)
        vector_add(2, 1.0 / (2 * curve->count + 1), curve->points[n], bound.centre);
    for (int n = 0; n <= 2 * curve->count; n++)
        bound.radius = fmax(bound.radius, vector_distance(2, curve->points[n], bound.centre));
    return bound;
}

static double mean_face(const BoundaryCurve *part)
{
    return part->faces.count ? outline_length(&part->faces) / part->faces.count : INFINITY;
}

static bool is_loop(const Outline *curve)
{
    return vector_distance(2, outline_end(curve, 0), outline_end(curve, 1)) < 1e-9 * outline_length(curve);
}

static double distance_to(const Outline *other, const double x[2])
{
    double nearest[2];
    outline_point(other, outline_nearest(other, x, 0), nearest);
    return vector_distance(2, x, nearest);
}

static double distance_from(const Outline *own, double at, const Outline *other)
{
    double x[2];
    outline_point(own, at, x);
    return distance_to(other, x);
}

/* The arc length, within `reach` of `at`, at which the curve is closest to the other. */
static double closest_place(const Outline *own, double at, double reach, const Outline *other)
{
    const double ratio = (sqrt(5) - 1) / 2;
    double low = at - reach, high = at + reach, inner = low + ratio * (high - low),
           value = distance_from(own, inner, other);
    for (int k = 0; k < GOLDEN_SECTIONS; k++) {
        const double trial = low + ratio * (inner - low), trial_value = distance_from(own, trial, other);
        low = trial_value < value ? low : high;
        high = trial_value < value ? inner : trial;
        inner = trial_value < value ? trial : inner;
        value = fmin(value, trial_value);
    }
    return inner;
}

/* Adds the local minima of the distance along the curve. They are sought at half a face's spacing. */
static void add_minima(AnchorList *anchors, const Outline *own, const Outline *other, const CurveBound *bound,
                       double own_face, double face)
{
    const int count = (int)ceil(2 * outline_length(own) / own_face);
    const double step = outline_length(own) / count, range = WIDEST_GAP * own_face;
    double *distances = NEW(double, count + 2);
    for (int k = 0; k < count + 2; k++) {
        double x[2];
        outline_point(own, (k - 1) * step, x);
        const double least = vector_distance(2, x, bound->centre) - bound->radius;
        distances[k] = least > range + step ? INFINITY : distance_to(other, x);
    }
    for (int k = own->closed ? 1 : 2; k <= count; k++) {
        const double *d = distances + k;
        if (!(d[0] < range && d[0] <= d[-1] && d[0] < d[1] && d[-1] + d[1] - 2 * d[0] > LEAST_DIP * own_face))
            continue;
        const double at = closest_place(own, (k - 1) * step, step, other);
        APPEND(anchors->list, anchors->count,
               (CurveAnchor){at < 0 ? at + outline_length(own) : at, distance_from(own, at, other), face});
    }
    free(distances);
}

/* Adds the feet of another hull's corners. */
static void add_corners(AnchorList *anchors, const Outline *own, const Outline *other, double face)
{
    for (int end = 0; end < 2 && !is_loop(other); end++) {
        const double *corner = outline_end(other, end), gap = distance_to(own, corner);
        if (gap < WIDEST_GAP * face)
            APPEND(anchors->list, anchors->count,
                   (CurveAnchor){outline_nearest(own, corner, outline_length(own) / 2), gap, face});
    }
}

static int narrowest_first(const void *a, const void *b)
{
    const CurveAnchor *first = a, *second = b;
    return first->gap != second->gap ? (first->gap > second->gap) * 2 - 1
                                     : (first->at > second->at) - (first->at < second->at);
}

static int by_place(const void *a, const void *b)
{
    const double first = ((const CurveAnchor *)a)->at, second = ((const CurveAnchor *)b)->at;
    return (first > second) - (first < second);
}

/* Drops each anchor that is too close to a narrower one, and sorts the rest along the curve. */
static void thin_out(AnchorList *anchors, const Outline *own)
{
    const double length = outline_length(own);
    qsort(anchors->list, (size_t)anchors->count, sizeof *anchors->list, narrowest_first);
    int kept = 0;
    for (int k = 0; k < anchors->count; k++) {
        const CurveAnchor anchor = anchors->list[k];
        bool clear = own->closed || fmin(anchor.at, length - anchor.at) > END_SPACING * anchor.face;
        for (int j = 0; j < kept; j++) {
            const double apart = fabs(anchor.at - anchors->list[j].at);
            clear &= fmin(apart, own->closed ? length - apart : apart) > ANCHOR_SPACING * anchor.face;
        }
        if (clear)
            anchors->list[kept++] = anchor;
    }
    anchors->count = kept;
    qsort(anchors->list, (size_t)kept, sizeof *anchors->list, by_place);
}

static AnchorList find_anchors(const RegionBoundary *boundary, const CurveBound *bounds, int index)
{
    const BoundaryCurve *part = &boundary->curves[index];
    const double own_face = mean_face(part);
    Outline own = part->faces;
    own.closed = is_loop(&own);
    AnchorList anchors = {0};
    for (int s = 0; s < boundary->count; s++) {
        const BoundaryCurve *other = &boundary->curves[s];
        if (other->body == part->body || other->type == BOUNDARY_PERIODIC ||
            other->type == BOUNDARY_SURFACE ||
            vector_distance(2, bounds[s].centre, bounds[index].centre) >
                bounds[s].radius + bounds[index].radius + WIDEST_GAP * own_face)
            continue;
        const double face = fmin(own_face, mean_face(other));
        add_minima(&anchors, &own, coarsest(other), &bounds[s], own_face, face);
        if (other->body >= 0)
            add_corners(&anchors, &own, coarsest(other), face);
    }
    if (anchors.count)
        thin_out(&anchors, &own);
    return anchors;
}

void align_hulls(RegionBoundary *boundary)
{
    CurveBound *bounds = NEW(CurveBound, boundary->count);
    AnchorList *anchors = NEW(AnchorList, boundary->count);
    for (int s = 0; s < boundary->count; s++)
        bounds[s] = bound_of(coarsest(&boundary->curves[s]));
    for (int s = 0; s < boundary->count; s++)
        if (boundary->curves[s].whole)
            anchors[s] = find_anchors(boundary, bounds, s);
    for (int s = 0; s < boundary->count; s++) {
        BoundaryCurve *part = &boundary->curves[s];
        if (anchors[s].count)
            divide_between_anchors(part, is_loop(&part->faces), anchors[s].count, anchors[s].list);
        free(anchors[s].list);
    }
    free(anchors);
    free(bounds);
}
