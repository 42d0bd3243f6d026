#include "meshing/boundary_division.h"

#include "base/list.h"
#include "base/vector.h"

enum { HULL_SAMPLES = 1024 };

/* Added to a count of pairs before it is rounded down. No round ratio of lengths then falls on a tie. */
static const double ROUNDING = 0.613;

typedef struct {
    double *values;
    int count;
} Reals;

/* How many faces a curve should have up to each of some distances along it. */
typedef struct {
    Reals at, faces;
} Tally;

static void tally_add(Tally *tally, double at, double more)
{
    const double faces = more + (tally->faces.count ? tally->faces.values[tally->faces.count - 1] : 0);
    APPEND(tally->at.values, tally->at.count, at);
    APPEND(tally->faces.values, tally->faces.count, faces);
}

static double tally_total(const Tally *tally)
{
    return tally->faces.values[tally->faces.count - 1];
}

/* Adds the far end of each of so many pairs of faces, and frees the tally. */
static void add_cuts(Tally *tally, double pairs, Reals *cuts)
{
    const double *at = tally->at.values, *faces = tally->faces.values;
    const int count = 2 * (int)fmax(1, pairs), last = tally->at.count - 1;
    for (int j = 1, k = 0; j < count; j++) {
        const double wanted = tally_total(tally) * j / count;
        while (k < last - 1 && faces[k + 1] < wanted)
            k++;
        APPEND(cuts->values, cuts->count,
               at[k] + (at[k + 1] - at[k]) * (wanted - faces[k]) / (faces[k + 1] - faces[k]));
    }
    APPEND(cuts->values, cuts->count, at[last]);
    free(tally->at.values);
    free(tally->faces.values);
}

/* Each middle node is as far from one end of its face as from the other. Frees the cuts. */
static void lay_faces(BoundaryCurve *stretch, Reals *cuts)
{
    const Outline *curve = &stretch->curve;
    double *points = NEW(double, 4 * cuts->count + 2);
    vector_copy(2, outline_end(curve, 0), points);
    for (long k = 0; k < cuts->count; k++) {
        double *start = points + 4 * k, *middle = start + 2, *end = start + 4;
        const double from = k ? cuts->values[k - 1] : 0, to = cuts->values[k];
        outline_point(curve, to, end);
        double at = (from + to) / 2;
        for (int round = 0; round < 6; round++) {
            outline_point(curve, at, middle);
            const double behind = vector_distance(2, start, middle), ahead = vector_distance(2, middle, end);
            at += (to - from) * (ahead - behind) / (2 * (ahead + behind));
        }
    }
    vector_copy(2, outline_end(curve, 1), points + 4L * cuts->count);
    outline_through(&stretch->faces, cuts->count, points);
    free(points);
    free(cuts->values);
}

/* Faces go as the root of the curvature, which evens out how far each bulges from its chord. */
static Tally tally_hull(const Outline *curve, double girth, bool smooth)
{
    const int samples = (int)ceil(HULL_SAMPLES * outline_length(curve) / girth - 1e-6);
    const double step = outline_length(curve) / samples;
    Tally tally = {0};
    tally_add(&tally, 0, 0);
    for (int k = 0; k < samples; k++) {
        double points[3][2], bend[2];
        for (int i = 0; i < 3; i++)
            outline_point(curve, (k + i / 2.0) * step, points[i]);
        for (int i = 0; i < 2; i++)
            bend[i] = 4 * (points[0][i] - 2 * points[1][i] + points[2][i]) / (step * step);
        const double curvature = smooth ? fmin(vector_norm(2, bend) * girth / (2 * M_PI), 200) : 0;
        tally_add(&tally, (k + 1) * step, step * sqrt(0.5 + curvature));
    }
    return tally;
}

void divide_hull(BoundaryCurve *stretch, const Outline *hull, bool smooth, double cells)
{
    Tally whole = tally_hull(hull, outline_length(hull), smooth);
    Tally own = tally_hull(&stretch->curve, outline_length(hull), smooth);
    Reals cuts = {0};
    add_cuts(&own, floor(cells * tally_total(&own) / tally_total(&whole) / 2 + 0.501), &cuts);
    lay_faces(stretch, &cuts);
    free(whole.at.values);
    free(whole.faces.values);
}

void add_boundary_size_sources(const RegionBoundary *border, SizeField *sizes)
{
    for (const BoundaryCurve *stretch = border->stretches; stretch < border->stretches + border->count;
         stretch++) {
        int round = 0;
        for (int s = 0; s < border->count && stretch->body >= 0; s++)
            round += border->stretches[s].body == stretch->body ? border->stretches[s].faces.count : 0;
        const Outline *faces = &stretch->faces;
        for (int k = 0; k < faces->count; k++)
            size_field_add(sizes, 2, faces->points[2 * k + 1], faces->along[k + 1] - faces->along[k],
                           round ? size_field_growth(round) : STEEPEST_GROWTH);
    }
    size_field_index(sizes);
}

/* The size is the least of that on the curve and that a `shift` away. */
static Tally tally_side(const Outline *curve, double from, double to, const SizeField *sizes,
                        const double shift[2])
{
    Tally tally = {0};
    tally_add(&tally, from, 0);
    for (double at = from, size = 0; at < to;) {
        const double next = fmin(at + size / 4, to);
        double x[3] = {0};
        outline_point(curve, (at + next) / 2, x);
        size = size_field_at(sizes, x);
        vector_add(2, 1, shift, x);
        size = fmin(size, size_field_at(sizes, x));
        if (next > at)
            tally_add(&tally, next, (next - at) / size);
        at = next;
    }
    return tally;
}

/* A place on a side that faces the end of a hull's pair of faces, from less than that pair's length away. */
typedef struct {
    double at, pair;
} Foot;

static int by_place(const void *a, const void *b)
{
    const double first = ((const Foot *)a)->at, second = ((const Foot *)b)->at;
    return (first > second) - (first < second);
}

static Foot *find_feet(const RegionBoundary *border, const Outline *curve, int *count)
{
    Foot *feet = NULL;
    for (const BoundaryCurve *hull = border->stretches; hull < border->stretches + border->count; hull++)
        for (int k = 0; k < hull->faces.count && hull->body >= 0; k += 2) {
            const double *node = hull->faces.points[2L * k];
            const Foot foot = {outline_nearest(curve, node, 0),
                               hull->faces.along[k + 2] - hull->faces.along[k]};
            double reach[2], normal[2];
            outline_point(curve, foot.at, reach);
            vector_add(2, -1, node, reach);
            outline_normal(&hull->faces, 2 * k, normal);
            const double gap = vector_norm(2, reach);
            if (gap < foot.pair && vector_dot(2, reach, normal) > 0.7 * gap)
                APPEND(feet, *count, foot);
        }
    if (feet)
        qsort(feet, (size_t)*count, sizeof *feet, by_place);
    return feet;
}

/* With `extra`, the longest run between feet has one pair more than it needs. */
static void divide_side(const RegionBoundary *border, BoundaryCurve *stretch, const SizeField *sizes,
                        const double shift[2], bool extra)
{
    const Outline *curve = &stretch->curve;
    const double length = outline_length(curve);
    int count = 0;
    Foot *feet =
        stretch->type == BOUNDARY_PERIODIC || stretch->body >= 0 ? NULL : find_feet(border, curve, &count);
    Tally *runs = NEW(Tally, count + 1), *last = runs, *longest = runs;
    double from = 0;
    for (int k = 0; k <= count; k++) {
        const double to = k < count ? feet[k].at : length;
        if (k < count && fmin(to - from, length - to) < feet[k].pair / 2)
            continue;
        *last = tally_side(curve, from, to, sizes, shift);
        longest = tally_total(last) > 1.001 * tally_total(longest) ? last : longest;
        last++;
        from = to;
    }
    Reals cuts = {0};
    for (Tally *run = runs; run < last; run++)
        add_cuts(run, fmax(1, floor(tally_total(run) / 2 + ROUNDING)) + (extra && run == longest), &cuts);
    outline_clear(&stretch->faces);
    lay_faces(stretch, &cuts);
    free(runs);
    free(feet);
}

/* The periodic stretch that is this one shifted and reversed, or NULL. */
static BoundaryCurve *find_partner(const RegionBoundary *border, const BoundaryCurve *stretch,
                                   double shift[2])
{
    for (BoundaryCurve *other = border->stretches; other < border->stretches + border->count; other++) {
        if (other == stretch || other->type != BOUNDARY_PERIODIC || other->faces.count)
            continue;
        double end[2];
        for (int i = 0; i < 2; i++) {
            shift[i] = outline_end(&other->curve, 1)[i] - outline_end(&stretch->curve, 0)[i];
            end[i] = outline_end(&stretch->curve, 1)[i] + shift[i];
        }
        if (vector_distance(2, end, outline_end(&other->curve, 0)) < 1e-7 * outline_length(&stretch->curve))
            return other;
    }
    vector_zero(2, shift);
    return NULL;
}

static void copy_faces(const BoundaryCurve *from, const double shift[2], BoundaryCurve *to)
{
    const long last = 2L * from->faces.count;
    double *points = NEW(double, 2 * last + 2);
    for (long n = 0; n <= last; n++)
        for (int i = 0; i < 2; i++)
            points[2 * n + i] = from->faces.points[last - n][i] + shift[i];
    vector_copy(2, outline_end(&to->curve, 0), points);
    vector_copy(2, outline_end(&to->curve, 1), points + 2 * last);
    outline_through(&to->faces, from->faces.count, points);
    free(points);
}

/* Gmsh can pair off all its triangles only if the pairs of faces are even in number. */
void divide_boundary(RegionBoundary *border, const SizeField *sizes)
{
    BoundaryCurve *spare = NULL;
    for (BoundaryCurve *stretch = border->stretches; stretch < border->stretches + border->count; stretch++) {
        if (stretch->faces.count)
            continue;
        double shift[2] = {0};
        BoundaryCurve *partner =
            stretch->type == BOUNDARY_PERIODIC ? find_partner(border, stretch, shift) : NULL;
        divide_side(border, stretch, sizes, shift, false);
        if (partner)
            copy_faces(stretch, shift, partner);
        else if (!spare || stretch->faces.count > spare->faces.count)
            spare = stretch;
    }
    int pairs = 0;
    for (int s = 0; s < border->count; s++)
        pairs += border->stretches[s].faces.count / 2;
    if (spare && pairs % 2)
        divide_side(border, spare, sizes, (const double[2]){0}, true);
}
