/* Divides a curve by equidistribution: a density of faces is integrated along it, and the faces end at equal
 * increments of that integral. */
#include "meshing/boundary_division.h"

#include "base/list.h"
#include "base/vector.h"

enum { HULL_SAMPLES = 1024 };

/* This is added to a number of pairs before it is rounded down. It is not 0.5, so that no simple ratio of
 * lengths falls on a tie, which rounding error would decide. */
static const double PAIR_ROUNDING = 0.613;
/* A pair of faces is slender if it is this many times as long as the gap. */
static const double SLENDER_PAIR = 10;

typedef struct {
    double *values;
    int count;
} RealList;

/* The integral of the density: the curve should have faces[k] faces before the arc length at[k]. */
typedef struct {
    RealList at, faces;
} FaceDistribution;

static void distribution_add(FaceDistribution *distribution, double at, double more)
{
    const double faces =
        more + (distribution->faces.count ? distribution->faces.values[distribution->faces.count - 1] : 0);
    APPEND(distribution->at.values, distribution->at.count, at);
    APPEND(distribution->faces.values, distribution->faces.count, faces);
}

static double distribution_total(const FaceDistribution *distribution)
{
    return distribution->faces.values[distribution->faces.count - 1];
}

/* Appends the arc length at which each face ends, for that number of pairs of faces. Frees the
 * distribution. */
static void equidistribute(FaceDistribution *distribution, double pairs, RealList *face_ends)
{
    const double *at = distribution->at.values, *faces = distribution->faces.values;
    const int count = 2 * (int)fmax(1, pairs), last = distribution->at.count - 1;
    for (int j = 1, k = 0; j < count; j++) {
        const double wanted = distribution_total(distribution) * j / count;
        while (k < last - 1 && faces[k + 1] < wanted)
            k++;
        APPEND(face_ends->values, face_ends->count,
               at[k] + (at[k + 1] - at[k]) * (wanted - faces[k]) / (faces[k + 1] - faces[k]));
    }
    APPEND(face_ends->values, face_ends->count, at[last]);
    free(distribution->at.values);
    free(distribution->faces.values);
}

/* Makes the curve's faces, with each middle node equally far from the two ends. Frees `face_ends`. */
static void build_faces(BoundaryCurve *part, RealList *face_ends)
{
    const Outline *curve = &part->curve;
    double *points = NEW(double, 4 * face_ends->count + 2);
    vector_copy(2, outline_end(curve, 0), points);
    for (long k = 0; k < face_ends->count; k++) {
        double *start = points + 4 * k, *middle = start + 2, *end = start + 4;
        const double from = k ? face_ends->values[k - 1] : 0, to = face_ends->values[k];
        outline_point(curve, to, end);
        double at = (from + to) / 2;
        for (int round = 0; round < 6; round++) {
            outline_point(curve, at, middle);
            const double behind = vector_distance(2, start, middle), ahead = vector_distance(2, middle, end);
            at += (to - from) * (ahead - behind) / (2 * (ahead + behind));
        }
    }
    vector_copy(2, outline_end(curve, 1), points + 4L * face_ends->count);
    outline_through(&part->faces, face_ends->count, points);
    free(points);
    free(face_ends->values);
}

/* The density is sqrt(0.5 + curvature), with the curvature relative to that of a circle of the same
 * perimeter. The square root makes the faces depart about equally from their chords. */
static FaceDistribution hull_distribution(const Outline *curve, double perimeter, bool smooth)
{
    const int samples = (int)ceil(HULL_SAMPLES * outline_length(curve) / perimeter - 1e-6);
    const double step = outline_length(curve) / samples;
    FaceDistribution distribution = {0};
    distribution_add(&distribution, 0, 0);
    for (int k = 0; k < samples; k++) {
        double points[3][2], second_derivative[2];
        for (int i = 0; i < 3; i++)
            outline_point(curve, (k + i / 2.0) * step, points[i]);
        for (int i = 0; i < 2; i++)
            second_derivative[i] = 4 * (points[0][i] - 2 * points[1][i] + points[2][i]) / (step * step);
        const double curvature =
            smooth ? fmin(vector_norm(2, second_derivative) * perimeter / (2 * M_PI), 200) : 0;
        distribution_add(&distribution, (k + 1) * step, step * sqrt(0.5 + curvature));
    }
    return distribution;
}

void divide_hull(BoundaryCurve *part, const Outline *hull, bool smooth, double cells)
{
    FaceDistribution whole_hull = hull_distribution(hull, outline_length(hull), smooth);
    FaceDistribution own = hull_distribution(&part->curve, outline_length(hull), smooth);
    RealList face_ends = {0};
    /* The number of pairs is rounded to the nearest. Adding 0.501, and not 0.5, keeps rounding error from
     * deciding a tie. */
    equidistribute(&own,
                   floor(cells * distribution_total(&own) / distribution_total(&whole_hull) / 2 + 0.501),
                   &face_ends);
    build_faces(part, &face_ends);
    free(whole_hull.at.values);
    free(whole_hull.faces.values);
}

/* `faces` is closed for a loop, whose arc lengths may run on into the next period. */
static FaceDistribution anchored_distribution(const Outline *faces, const CurveAnchor *from,
                                              const CurveAnchor *to)
{
    const double length = outline_length(faces);
    FaceDistribution distribution = {0};
    distribution_add(&distribution, from->at, 0);
    for (double at = from->at; at < to->at;) {
        int k = 0;
        while (k + 1 < faces->count && faces->arc_length[k + 1] < fmod(at, length))
            k++;
        const double size = fmin(
            faces->arc_length[k + 1] - faces->arc_length[k],
            fmin(from->face + MAX_SIZE_GROWTH * (at - from->at), to->face + MAX_SIZE_GROWTH * (to->at - at)));
        const double next = fmin(at + size / 4, to->at);
        distribution_add(&distribution, next, (next - at) / size);
        at = next;
    }
    return distribution;
}

/* The arc length along the curve of a point of its faces. Both are closed for a loop. */
static double place_on_curve(const Outline *curve, const Outline *faces, double at)
{
    double x[2];
    outline_point(faces, at, x);
    return outline_nearest(curve, x, at * outline_length(curve) / outline_length(faces));
}

void divide_between_anchors(BoundaryCurve *part, bool loop, int count, const CurveAnchor *anchors)
{
    Outline faces = part->faces, curve = part->curve;
    faces.closed = curve.closed = loop;
    const double length = outline_length(&faces);
    const CurveAnchor first = loop ? anchors[0] : (CurveAnchor){0, INFINITY, INFINITY};
    const CurveAnchor last = {first.at + length, first.gap, first.face};
    const double origin = loop ? place_on_curve(&curve, &faces, first.at) : 0;
    RealList face_ends = {0};
    double start = 0;
    for (int k = loop; k <= count; k++) {
        const CurveAnchor *from = k ? &anchors[k - 1] : &first, *to = k < count ? &anchors[k] : &last;
        const double end =
            k < count ? place_on_curve(&curve, &faces, to->at) - origin : outline_length(&curve);
        FaceDistribution distribution = anchored_distribution(&faces, from, to);
        for (double *at = distribution.at.values; at < distribution.at.values + distribution.at.count; at++)
            *at = start + (*at - from->at) * (end - start) / (to->at - from->at);
        const double pairs = floor(distribution_total(&distribution) / 2 + PAIR_ROUNDING);
        equidistribute(&distribution, fmax(pairs, isfinite(from->gap + to->gap) ? 2 : 1), &face_ends);
        start = end;
    }
    if (loop) {
        outline_part(&curve, origin, origin + outline_length(&curve), &part->curve);
        vector_copy(2, outline_end(&part->curve, 0), outline_end(&part->curve, 1));
        outline_clear(&curve);
    }
    outline_clear(&faces);
    build_faces(part, &face_ends);
}

void add_boundary_size_sources(const RegionBoundary *boundary, SizeField *sizes)
{
    for (const BoundaryCurve *part = boundary->curves; part < boundary->curves + boundary->count; part++) {
        int hull_faces = 0;
        for (int s = 0; s < boundary->count && part->body >= 0; s++)
            hull_faces += boundary->curves[s].body == part->body ? boundary->curves[s].faces.count : 0;
        const Outline *faces = &part->faces;
        for (int k = 0; k < faces->count; k++)
            size_field_add(sizes, 2, faces->points[2 * k + 1],
                           faces->arc_length[k + 1] - faces->arc_length[k],
                           hull_faces ? size_field_growth(hull_faces) : MAX_SIZE_GROWTH);
    }
    size_field_build_tree(sizes);
}

/* The density is 1 / h, where h is the smaller of the sizes on the curve and on its periodic partner, which
 * is `translation` away. */
static FaceDistribution side_distribution(const Outline *curve, double from, double to,
                                          const SizeField *sizes, const double translation[2])
{
    FaceDistribution distribution = {0};
    distribution_add(&distribution, from, 0);
    for (double at = from, size = 0; at < to;) {
        const double next = fmin(at + size / 4, to);
        double x[3] = {0};
        outline_point(curve, (at + next) / 2, x);
        size = size_field_at(sizes, x);
        vector_add(2, 1, translation, x);
        size = fmin(size, size_field_at(sizes, x));
        if (next > at)
            distribution_add(&distribution, next, (next - at) / size);
        at = next;
    }
    return distribution;
}

/* The projection on a side of the node that starts a pair of a hull's faces. It is used only where the gap is
 * narrower than the pair is long. */
typedef struct {
    double at, pair_length, gap;
} HullNodeProjection;

static int by_arc_length(const void *a, const void *b)
{
    const double first = ((const HullNodeProjection *)a)->at, second = ((const HullNodeProjection *)b)->at;
    return (first > second) - (first < second);
}

static HullNodeProjection *project_hull_nodes(const RegionBoundary *boundary, const Outline *curve,
                                              int *count)
{
    HullNodeProjection *projections = NULL;
    for (const BoundaryCurve *hull = boundary->curves; hull < boundary->curves + boundary->count; hull++)
        for (int k = 0; k < hull->faces.count && hull->body >= 0; k += 2) {
            const double *node = hull->faces.points[2L * k];
            HullNodeProjection projection = {.at = outline_nearest(curve, node, 0),
                                             .pair_length =
                                                 hull->faces.arc_length[k + 2] - hull->faces.arc_length[k]};
            double separation[2], normal[2];
            outline_point(curve, projection.at, separation);
            vector_add(2, -1, node, separation);
            outline_normal(&hull->faces, 2 * k, normal);
            const double gap = projection.gap = vector_norm(2, separation);
            if (gap < projection.pair_length && vector_dot(2, separation, normal) > 0.7 * gap)
                APPEND(projections, *count, projection);
        }
    if (projections)
        qsort(projections, (size_t)*count, sizeof *projections, by_arc_length);
    return projections;
}

/* Whether two projections are the ends of one pair of a hull's faces, which is far longer than the gap is
 * wide. The side then gets one pair too, whatever the size field asks for, since any more would need slender
 * triangles. */
static bool is_slender(const HullNodeProjection *first, const HullNodeProjection *second)
{
    const double length = second->at - first->at;
    return length <= fmax(first->pair_length, second->pair_length) &&
           length > SLENDER_PAIR * fmin(first->gap, second->gap);
}

/* The projections of hulls' nodes cut the curve into intervals, and each is divided separately. With `extra`,
 * the interval with the most faces gets one more pair. */
static void divide_side(const RegionBoundary *boundary, BoundaryCurve *part, const SizeField *sizes,
                        const double translation[2], bool extra)
{
    const Outline *curve = &part->curve;
    const double length = outline_length(curve);
    int count = 0;
    HullNodeProjection *projections = part->type == BOUNDARY_PERIODIC || part->body >= 0
                                          ? NULL
                                          : project_hull_nodes(boundary, curve, &count);
    FaceDistribution *intervals = NEW(FaceDistribution, count + 1), *last = intervals, *longest = intervals;
    double from = 0;
    for (int k = 0; k <= count; k++) {
        const double to = k < count ? projections[k].at : length;
        if (k < count && fmin(to - from, length - to) < projections[k].pair_length / 2)
            continue;
        const bool slender = k > 0 && k < count && is_slender(&projections[k - 1], &projections[k]);
        *last =
            side_distribution(curve, from, to, slender ? &(SizeField){.far = to - from} : sizes, translation);
        longest = distribution_total(last) > 1.001 * distribution_total(longest) ? last : longest;
        last++;
        from = to;
    }
    RealList face_ends = {0};
    for (FaceDistribution *interval = intervals; interval < last; interval++)
        equidistribute(interval,
                       fmax(1, floor(distribution_total(interval) / 2 + PAIR_ROUNDING)) +
                           (extra && interval == longest),
                       &face_ends);
    outline_clear(&part->faces);
    build_faces(part, &face_ends);
    free(intervals);
    free(projections);
}

/* Returns the undivided periodic curve that is this one translated and reversed, or NULL. */
static BoundaryCurve *find_periodic_partner(const RegionBoundary *boundary, const BoundaryCurve *part,
                                            double translation[2])
{
    for (BoundaryCurve *other = boundary->curves; other < boundary->curves + boundary->count; other++) {
        if (other == part || other->type != BOUNDARY_PERIODIC || other->faces.count)
            continue;
        double end[2];
        for (int i = 0; i < 2; i++) {
            translation[i] = outline_end(&other->curve, 1)[i] - outline_end(&part->curve, 0)[i];
            end[i] = outline_end(&part->curve, 1)[i] + translation[i];
        }
        if (vector_distance(2, end, outline_end(&other->curve, 0)) < 1e-7 * outline_length(&part->curve))
            return other;
    }
    vector_zero(2, translation);
    return NULL;
}

/* Returns the undivided curve that is the other face of the same thin wall, or NULL. */
static BoundaryCurve *find_other_face(const RegionBoundary *boundary, const BoundaryCurve *part)
{
    const double length = outline_length(&part->curve);
    for (BoundaryCurve *other = boundary->curves; other < boundary->curves + boundary->count; other++) {
        double middles[2][2];
        outline_point(&part->curve, length / 2, middles[0]);
        outline_point(&other->curve, outline_length(&other->curve) / 2, middles[1]);
        if (other != part && !other->faces.count &&
            vector_distance(2, middles[0], middles[1]) < 1e-3 * length &&
            vector_distance(2, outline_end(&part->curve, 0), outline_end(&other->curve, 1)) < 1e-9 * length &&
            vector_distance(2, outline_end(&part->curve, 1), outline_end(&other->curve, 0)) < 1e-9 * length)
            return other;
    }
    return NULL;
}

static void copy_partner_faces(const BoundaryCurve *from, const double translation[2], BoundaryCurve *to)
{
    const long last = 2L * from->faces.count;
    double *points = NEW(double, 2 * last + 2);
    for (long n = 0; n <= last; n++)
        for (int i = 0; i < 2; i++)
            points[2 * n + i] = from->faces.points[last - n][i] + translation[i];
    vector_copy(2, outline_end(&to->curve, 0), points);
    vector_copy(2, outline_end(&to->curve, 1), points + 2 * last);
    outline_through(&to->faces, from->faces.count, points);
    free(points);
}

/* Gmsh can recombine all its triangles into quadrangles only if the number of pairs of faces is even. If it
 * is odd, the non-periodic side with the most faces is divided again with one more pair. */
void divide_boundary(RegionBoundary *boundary, const SizeField *sizes)
{
    BoundaryCurve *adjustable = NULL;
    for (BoundaryCurve *part = boundary->curves; part < boundary->curves + boundary->count; part++) {
        if (part->faces.count)
            continue;
        double translation[2] = {0};
        BoundaryCurve *partner = part->type == BOUNDARY_PERIODIC
                                     ? find_periodic_partner(boundary, part, translation)
                                     : find_other_face(boundary, part);
        divide_side(boundary, part, sizes, translation, false);
        /* A thin wall needs a vertex between its ends, at which quad_meshing.c can part its faces. */
        if (partner && part->type != BOUNDARY_PERIODIC && part->faces.count == 2)
            divide_side(boundary, part, sizes, translation, true);
        if (partner)
            copy_partner_faces(part, translation, partner);
        else if (!adjustable || part->faces.count > adjustable->faces.count)
            adjustable = part;
    }
    int pairs = 0;
    for (int s = 0; s < boundary->count; s++)
        pairs += boundary->curves[s].faces.count / 2;
    if (adjustable && pairs % 2)
        divide_side(boundary, adjustable, sizes, (const double[2]){0}, true);
}
