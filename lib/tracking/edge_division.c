/* Each run is measured in wanted edges, m(s) = integral of ds / (2 h). Starting from its old vertices and its
 * corners, vertices are removed where m grows by too little between them, and added where it grows by too
 * much. */
#include "tracking/edge_division.h"

#include "base/list.h"

#include <string.h>

enum { BISECTIONS = 40 };

/* The least and the greatest measure of an edge that is kept. A corner gives way only to a shorter edge. */
static const double SHORTEST = 0.55, LONGEST = 1.45, SHORTEST_AT_CORNER = 0.3;
/* The free surface has a corner where it turns by more than this angle. */
static const double SURFACE_CORNER = 0.8;
/* The most that a node may be off its edge's chord, as a fraction of the chord. */
static const double LARGEST_OFFSET = 0.3;

typedef struct {
    double s, measure;
    bool corner;
    const BoundaryEdge *old; /* the old edge that started here, or NULL */
} RunVertex;

typedef struct {
    const BoundaryRuns *runs;
    const BoundaryRun *run;
    int sample_count, count;
    RunVertex *samples;  /* of m(s) */
    RunVertex *vertices; /* [count], in order. The last is the run's end; on a closed run, the first again */
} RunDivision;

static void measure_run(RunDivision *division, const SizeField *sizes)
{
    const BoundaryRun *run = division->run;
    RunVertex sample = {0};
    APPEND(division->samples, division->sample_count, sample);
    while (sample.s < run->length) {
        const double step =
            fmin(cell_size_at(sizes, run_point(division->runs, run, sample.s)) / 2, run->length - sample.s);
        sample.measure +=
            step / (2 * cell_size_at(sizes, run_point(division->runs, run, sample.s + step / 2)));
        sample.s = step < run->length - sample.s ? sample.s + step : run->length;
        APPEND(division->samples, division->sample_count, sample);
    }
}

/* The point of m(s) that has this s or, if `by_measure`, this m. A closed run is continued periodically. */
static RunVertex interpolate(const RunDivision *division, double value, bool by_measure)
{
    const RunVertex *last = &division->samples[division->sample_count - 1], *low = division->samples,
                    *high = last;
    const double period = by_measure ? last->measure : last->s, turns = value > period;
    value -= turns * period;
    while (high - low > 1) {
        const RunVertex *middle = low + (high - low) / 2;
        *((by_measure ? middle->measure : middle->s) <= value ? &low : &high) = middle;
    }
    const double fraction = by_measure ? (value - low->measure) / (high->measure - low->measure)
                                       : (value - low->s) / (high->s - low->s);
    return (RunVertex){.s = low->s + fraction * (high->s - low->s) + turns * last->s,
                       .measure =
                           low->measure + fraction * (high->measure - low->measure) + turns * last->measure};
}

static void add_vertex(RunDivision *division, double s, bool corner, const BoundaryEdge *old)
{
    APPEND(division->vertices, division->count,
           (RunVertex){s, interpolate(division, s, false).measure, corner, old});
}

static const BoundaryEdge *old_edge_from(const BoundaryEdges *old, Vec2 x, double tolerance)
{
    for (const BoundaryEdge *edge = old->list; edge < old->list + old->count; edge++)
        if (edge->part == NO_PART && fabs(edge->x[0].x - x.x) + fabs(edge->x[0].y - x.y) <= tolerance)
            return edge;
    return NULL;
}

static void list_surface_vertices(RunDivision *division, const BoundaryEdges *old)
{
    const Outline *curve = &division->run->curve;
    for (long k = 0; k < curve->count; k++) {
        const BoundaryEdge *edge =
            old_edge_from(old, vec2_at(curve->points[2 * k]), 1e-9 * division->run->length);
        const bool corner = segment_kink_angle(curve->points[2 * ((k + curve->count - 1) % curve->count)],
                                               curve->points[2 * k]) > SURFACE_CORNER;
        if (edge || corner || (!k && !curve->closed))
            add_vertex(division, curve->arc_length[k], corner, edge);
    }
}

static int by_arc_length(const void *a, const void *b)
{
    const double first = ((const RunVertex *)a)->s, second = ((const RunVertex *)b)->s;
    return (first > second) - (first < second);
}

static void list_solid_vertices(RunDivision *division, const BoundaryEdges *old)
{
    const BoundaryRun *run = division->run;
    const Outline *curve = &division->runs->parts->list[run->part].curve;
    const bool has_ends = !run->closed || !curve->closed;
    if (has_ends)
        add_vertex(division, 0, true, NULL);
    for (const BoundaryEdge *edge = old->list; edge < old->list + old->count; edge++) {
        double s = edge->arc[0] - run->from;
        s -= curve->closed ? outline_length(curve) * floor(s / outline_length(curve)) : 0;
        if (edge->part == run->part && s > (has_ends ? 1e-6 * run->length : -1) &&
            s < run->length * (1 - 1e-6))
            add_vertex(division, s, false, NULL);
    }
    if (division->count)
        qsort(division->vertices, (size_t)division->count, sizeof *division->vertices, by_arc_length);
}

static double edge_measure(const RunDivision *division, int k)
{
    return division->vertices[k + 1].measure - division->vertices[k].measure;
}

/* Which end of edge k to remove, or -1 if it is to stay. The run's own ends always stay. */
static int end_to_remove(const RunDivision *division, int k)
{
    const double measure = edge_measure(division, k);
    int best = -1;
    double least = INFINITY;
    for (int v = k ? k : 1; v <= k + 1 && v < division->count - 1; v++) {
        const bool corner = division->vertices[v].corner;
        const double cost = edge_measure(division, v - 1) + edge_measure(division, v) + (corner ? 100 : 0);
        if (measure < (corner ? SHORTEST_AT_CORNER : SHORTEST) && cost < least) {
            least = cost;
            best = v;
        }
    }
    return best;
}

static void remove_short_edges(RunDivision *division)
{
    for (;;) {
        int shortest = -1;
        for (int k = 0; k < division->count - 1; k++)
            if ((shortest < 0 || edge_measure(division, k) < edge_measure(division, shortest)) &&
                end_to_remove(division, k) >= 0)
                shortest = k;
        if (shortest < 0)
            return;
        const int v = end_to_remove(division, shortest);
        memmove(division->vertices + v, division->vertices + v + 1,
                (size_t)(--division->count - v) * sizeof *division->vertices);
    }
}

/* The point of a curve, between two values of its parameter, that lies over this fraction of their chord. Its
 * distance from the chord is limited, so that a tight bend cannot fold the edge. */
static Vec2 point_over_chord(Vec2 (*curve)(const void *data, double t), const void *data, double from,
                             double to, double fraction)
{
    const Vec2 start = curve(data, from), chord = vec2_minus(curve(data, to), start);
    const double square = vec2_dot(chord, chord), limit = LARGEST_OFFSET * 4 * fraction * (1 - fraction);
    for (int k = 0; k < BISECTIONS; k++) {
        const double middle = (from + to) / 2;
        *(vec2_dot(vec2_minus(curve(data, middle), start), chord) < fraction * square ? &from : &to) = middle;
    }
    const double offset = vec2_dot(vec2_minus(curve(data, from), start), vec2_right(chord)) / square;
    return vec2_add(vec2_add(start, fraction, chord), fmin(fmax(offset, -limit), limit), vec2_right(chord));
}

static Vec2 point_of_run(const void *data, double s)
{
    const RunDivision *division = data;
    return run_point(division->runs, division->run, s);
}

static Vec2 point_of_edge(const void *data, double fraction)
{
    return edge_curve_point(((const BoundaryEdge *)data)->x, fraction);
}

void edge_respace(BoundaryEdge *edge)
{
    const BoundaryEdge given = *edge;
    for (int k = 1; k < LAST_EDGE_NODE; k++)
        edge->x[k] = point_over_chord(point_of_edge, &given, 0, 1, k / 4.0);
}

void edge_follow_solid(BoundaryEdge *edge, const SolidParts *parts, const double *poses)
{
    for (int k = 1; k < LAST_EDGE_NODE; k++)
        edge->x[k] =
            part_point(&parts->list[edge->part], poses, edge->arc[0] + (edge->arc[1] - edge->arc[0]) * k / 4);
}

static BoundaryEdge make_edge(const RunDivision *division, const RunVertex *from, const RunVertex *to)
{
    const BoundaryRuns *runs = division->runs;
    const BoundaryRun *run = division->run;
    BoundaryEdge edge = {.part = run->part, .arc = {run->from + from->s, run->from + to->s}};
    edge.x[0] = run_point(runs, run, from->s);
    edge.x[LAST_EDGE_NODE] = run_point(runs, run, to->s);
    if (run->part != NO_PART) {
        edge.side = runs->parts->list[run->part].side;
        edge_follow_solid(&edge, runs->parts, runs->poses);
        return edge;
    }
    if (from->old &&
        vec2_distance(from->old->x[LAST_EDGE_NODE], edge.x[LAST_EDGE_NODE]) < 1e-9 * run->length &&
        to->s - from->s < 1.5 * vec2_distance(edge.x[0], edge.x[LAST_EDGE_NODE]) &&
        vec2_distance(from->old->x[2], run_point(runs, run, (from->s + to->s) / 2)) < 0.1 * (to->s - from->s))
        return *from->old;
    int segment = 0;
    while (run->curve.arc_length[segment + 1] < fmod((from->s + to->s) / 2, run->length))
        segment++;
    edge.side = run->sides[segment];
    for (int k = 1; k < LAST_EDGE_NODE; k++)
        edge.x[k] = point_over_chord(point_of_run, division, from->s, to->s, k / 4.0);
    return edge;
}

/* No edge may be more than a third of its ring, or the ring could have no area. */
static void add_edges(const RunDivision *division, double ring_length, BoundaryEdges *edges)
{
    for (int k = 0; k < division->count - 1; k++) {
        const RunVertex *first = &division->vertices[k];
        const double measure = edge_measure(division, k), share = (first[1].s - first->s) / ring_length;
        const int count = (int)fmax(measure > LONGEST ? fmax(2, round(measure)) : 1, ceil(3 * share));
        RunVertex from = *first;
        for (int n = 1; n <= count; n++) {
            const RunVertex to =
                n < count ? interpolate(division, first->measure + measure * n / count, true) : first[1];
            APPEND(edges->list, edges->count, make_edge(division, &from, &to));
            from = to;
        }
    }
}

static void divide_run(RunDivision *division, const SizeField *sizes, const BoundaryEdges *old)
{
    measure_run(division, sizes);
    (division->run->part == NO_PART ? list_surface_vertices : list_solid_vertices)(division, old);
    if (!division->count)
        add_vertex(division, 0, false, NULL);
    add_vertex(division, division->vertices[0].s + division->run->length, true, NULL);
    remove_short_edges(division);
}

/* Where a solid meets the free surface, the solid has the exact point. */
static void link_ring(BoundaryEdges *edges, int first)
{
    for (int e = first; e < edges->count; e++) {
        BoundaryEdge *edge = &edges->list[e];
        edge->next = e + 1 < edges->count ? e + 1 : first;
        BoundaryEdge *next = &edges->list[edge->next];
        if (next->part == NO_PART && edge->part != NO_PART)
            next->x[0] = edge->x[LAST_EDGE_NODE];
        else
            edge->x[LAST_EDGE_NODE] = next->x[0];
    }
}

BoundaryEdges boundary_edges_divide(const BoundaryRuns *runs, const SizeField *sizes,
                                    const BoundaryEdges *old)
{
    BoundaryEdges edges = {0};
    for (int first = 0, end = 0; first < runs->count; first = end) {
        double ring_length = 0;
        do
            ring_length += runs->list[end++].length;
        while (end < runs->count && !runs->list[end].starts_ring);
        const int first_edge = edges.count;
        for (int k = first; k < end; k++) {
            RunDivision division = {.runs = runs, .run = &runs->list[k]};
            divide_run(&division, sizes, old);
            add_edges(&division, ring_length, &edges);
            free(division.samples);
            free(division.vertices);
        }
        link_ring(&edges, first_edge);
    }
    return edges;
}

bool boundary_chords_cross(const BoundaryEdges *edges, int e, int other, Vec2 *place)
{
    const BoundaryEdge *a = &edges->list[e], *b = &edges->list[other];
    if (a->next == other || b->next == e)
        return false;
    const Vec2 chord = vec2_minus(a->x[LAST_EDGE_NODE], a->x[0]);
    const double fraction = vec2_ray_to_segment(a->x[0], chord, b->x[0], b->x[LAST_EDGE_NODE]);
    if (fraction < 1)
        *place = vec2_add(a->x[0], fraction, chord);
    return fraction < 1;
}

static BoundaryEdge half_of(const BoundaryEdge *edge, int half, const SolidParts *parts, const double *poses)
{
    BoundaryEdge part = *edge;
    for (int k = 0; k < EDGE_NODES; k++)
        part.x[k] = k % 2 ? edge_curve_point(edge->x, (4 * half + k) / 8.0) : edge->x[2 * half + k / 2];
    part.arc[1 - half] = (edge->arc[0] + edge->arc[1]) / 2;
    if (edge->part == NO_PART)
        edge_respace(&part);
    else
        edge_follow_solid(&part, parts, poses);
    return part;
}

void boundary_edges_halve(BoundaryEdges *edges, const bool *halved, const SolidParts *parts,
                          const double *poses)
{
    BoundaryEdges divided = {0};
    for (int e = 0, first = 0; e < edges->count; e++) {
        const BoundaryEdge *edge = &edges->list[e];
        for (int half = 0; half <= halved[e]; half++)
            APPEND(divided.list, divided.count, halved[e] ? half_of(edge, half, parts, poses) : *edge);
        if (edge->next <= e) {
            link_ring(&divided, first);
            first = divided.count;
        }
    }
    free(edges->list);
    *edges = divided;
}
