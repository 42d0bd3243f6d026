/* Labels each chord of a ring with the solid's part under it, and gathers the chords that have one label. */
#include "tracking/boundary_runs.h"

#include "base/list.h"

static const double SHORTEST_WETTED = 0.05; /* as a fraction of `finest` */

typedef struct {
    const LiquidShape *shape;
    const DryingRule *rule;
    const Polygon *ring;
    int *labels; /* [ring->count]: the part under the chord from each point */
    BoundaryRuns runs;
} RunBuilder;

static Vec2 ring_point(const RunBuilder *builder, int k)
{
    return builder->ring->points[k % builder->ring->count];
}

static int *label_at(const RunBuilder *builder, int k)
{
    return &builder->labels[(k + builder->ring->count) % builder->ring->count];
}

/* The first chord whose label differs from that of the one before it, or the count if there is none. */
static int first_change(const RunBuilder *builder)
{
    int k = 0;
    while (k < builder->ring->count && *label_at(builder, k) == *label_at(builder, k - 1))
        k++;
    return k;
}

/* The chord after the last that continues chord `first`'s label, and their length. */
static int run_end(const RunBuilder *builder, int first, double *length)
{
    int end = first;
    for (*length = 0;
         end < first + builder->ring->count && *label_at(builder, end) == *label_at(builder, first); end++)
        *length += vec2_distance(ring_point(builder, end), ring_point(builder, end + 1));
    return end;
}

static bool is_to_dry(const RunBuilder *builder, int part, Vec2 x)
{
    const SolidArcs *arcs = &builder->rule->arcs;
    for (const SolidArc *arc = arcs->list; arc < arcs->list + arcs->count; arc++)
        if (arc->part == part &&
            fabs(part_nearest(&builder->runs.parts->list[part], builder->runs.poses, x, arc->middle) -
                 arc->middle) <= arc->reach)
            return true;
    return false;
}

static void label_chords(RunBuilder *builder, double finest)
{
    const int count = builder->ring->count;
    for (int k = 0; k < count; k++) {
        const int part = liquid_shape_part_under(builder->shape, ring_point(builder, k),
                                                 ring_point(builder, k + 1), 1e-6 * finest);
        const bool wetted =
            part != NO_PART && builder->runs.parts->list[part].side != NO_SIDE &&
            !is_to_dry(builder, part, vec2_between(ring_point(builder, k), ring_point(builder, k + 1), 0.5));
        builder->labels[k] = wetted ? part : NO_PART;
    }
    bool *dries = NEW(bool, count);
    const int start = first_change(builder);
    for (int first = start, end; first < start + count; first = end) {
        double length;
        end = run_end(builder, first, &length);
        for (int k = first; k < end; k++)
            dries[k % count] =
                length < SHORTEST_WETTED * finest &&
                (*label_at(builder, first - 1) == NO_PART || *label_at(builder, end) == NO_PART);
    }
    for (int k = 0; k < count; k++)
        builder->labels[k] = dries[k] ? NO_PART : builder->labels[k];
    free(dries);
}

static bool same_point(Vec2 a, Vec2 b)
{
    return a.x == b.x && a.y == b.y;
}

/* The old segment that has this point as its middle. */
static const LiquidSegment *segment_about(const LiquidShape *shape, Vec2 middle)
{
    for (const LiquidSegment *old = shape->segments; old < shape->segments + shape->segment_count; old++)
        if (same_point(old->x[1], middle))
            return old;
    return NULL;
}

static void add_surface_run(RunBuilder *builder, int first, int end, BoundaryRun *run)
{
    Vec2 *points = NEW(Vec2, 2L * (end - first) + 1);
    long count = 0;
    run->sides = NEW(int, end - first);
    for (int k = first; k < end; count++) {
        const Vec2 a = ring_point(builder, k), b = ring_point(builder, k + 1);
        const LiquidSegment *old = segment_about(builder->shape, b);
        const bool whole = old && k + 2 <= end && same_point(old->x[0], a) &&
                           same_point(old->x[2], ring_point(builder, k + 2));
        run->sides[count] = old ? old->side : count ? run->sides[count - 1] : builder->rule->side;
        points[2 * count] = a;
        points[2 * count + 1] = whole ? b : vec2_between(a, b, 0.5);
        k += whole ? 2 : 1;
    }
    points[2 * count] = ring_point(builder, end);
    outline_through(&run->curve, (int)count, &points->x);
    run->curve.closed = run->closed;
    run->length = outline_length(&run->curve);
    free(points);
}

static void add_ring(RunBuilder *builder)
{
    const int count = builder->ring->count, change = first_change(builder);
    const int start = change < count ? change : segment_about(builder->shape, ring_point(builder, 0)) != NULL;
    for (int first = start, end; first < start + count; first = end) {
        BoundaryRun run = {
            .part = *label_at(builder, first), .closed = change == count, .starts_ring = first == start};
        double chords;
        end = run_end(builder, first, &chords);
        if (run.part == NO_PART)
            add_surface_run(builder, first, end, &run);
        else {
            const SolidPart *part = &builder->runs.parts->list[run.part];
            const double *poses = builder->runs.poses, whole = outline_length(&part->curve);
            /* A part may be a whole loop with one corner, which is then both of its ends. */
            run.from = part_nearest(part, poses, ring_point(builder, first), 0);
            run.from = !part->curve.closed && run.from + chords / 2 > whole ? 0 : run.from;
            const double to = part_nearest(part, poses, ring_point(builder, end), run.from + chords);
            run.length = (to < run.from + chords / 2 ? whole : to) - run.from;
        }
        APPEND(builder->runs.list, builder->runs.count, run);
    }
}

BoundaryRuns boundary_runs_of(const Polygons *boundary, const LiquidShape *shape, const SolidParts *parts,
                              const double *poses, const DryingRule *rule)
{
    const double finest = rule->finest;
    RunBuilder builder = {.shape = shape, .rule = rule, .runs = {parts, poses, 0, NULL}};
    for (builder.ring = boundary->list; builder.ring < boundary->list + boundary->count; builder.ring++) {
        /* A ring this small is a remnant of the Boolean operations. */
        if (fabs(polygon_area(builder.ring)) < 0.01 * finest * finest)
            continue;
        builder.labels = NEW(int, builder.ring->count);
        label_chords(&builder, finest);
        add_ring(&builder);
        free(builder.labels);
    }
    return builder.runs;
}

void boundary_runs_clear(BoundaryRuns *runs)
{
    for (int k = 0; k < runs->count; k++) {
        outline_clear(&runs->list[k].curve);
        free(runs->list[k].sides);
    }
    free(runs->list);
    *runs = (BoundaryRuns){0};
}

Vec2 run_point(const BoundaryRuns *runs, const BoundaryRun *run, double s)
{
    const double at = run->closed ? s - run->length * floor(s / run->length) : fmin(fmax(s, 0), run->length);
    if (run->part != NO_PART)
        return part_point(&runs->parts->list[run->part], runs->poses, run->from + at);
    double point[2];
    outline_point(&run->curve, at, point);
    return vec2_at(point);
}
