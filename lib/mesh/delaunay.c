/* Inserts the vertices into one enclosing triangle by Lawson's flips, recovers the missing edges of the
 * boundary by Sloan's flips, and marks the triangles to their left. The triangles outside the region are
 * kept, so that a search can walk across holes. Coordinates are rounded to an integer grid, on which the
 * predicates are exact.
 *
 * Triangle t has the half-edges 3t, 3t + 1 and 3t + 2, in anticlockwise order. Vertices 0 to 2 are the
 * enclosing triangle's, and the caller's follow. */
#include "mesh/delaunay.h"

#include "base/list.h"
#include "mesh/geometry.h"

#include <math.h>
#include <stdint.h>

__extension__ typedef __int128 WideInteger;

enum { NONE = -1, ENCLOSING = 3 };
/* The boundary spans at most 2^28 units. Differences of coordinates then stay below 2^30, and the in-circle
 * determinant below 2^124. */
enum { GRID_BITS = 28, GRID_SIZE = 1 << GRID_BITS };
/* Searches start from the latest vertex in the same bucket, of which there are 2^5 each way. */
enum { BUCKET_BITS = 5, BUCKETS = 1 << BUCKET_BITS };
/* A point within this many units of the boundary may be on it, but for rounding. */
static const double ROUNDING_DISTANCE = 2;

typedef struct {
    int64_t x, y;
    int next;    /* along the boundary, or NONE */
    int leaving; /* a half-edge that starts here */
} DelaunayVertex;

typedef struct {
    int from; /* a vertex */
    int twin; /* the opposite half-edge, or NONE */
} DelaunayHalfEdge;

/* An edge named by its vertices, which flips of other edges do not renumber. */
typedef struct {
    int from, to;
} DelaunayEdge;

struct Delaunay {
    double origin[2], scale; /* the grid's coordinates are scale (x - origin) */
    int vertex_count, triangle_count, capacity;
    DelaunayVertex *vertices; /* [capacity] */
    DelaunayHalfEdge *halves; /* [2 capacity][3] */
    bool *inside;             /* [2 capacity] */
    int *suspects;            /* a stack of the half-edges that may not be locally Delaunay */
    int suspect_count, suspect_capacity;
    int latest, buckets[BUCKETS * BUCKETS]; /* vertices, or 0 */
    uint32_t random;
};

static int following(int half)
{
    return half % 3 == 2 ? half - 2 : half + 1;
}

static int preceding(int half)
{
    return half % 3 == 0 ? half + 2 : half - 1;
}

static int tail(const Delaunay *delaunay, int half)
{
    return delaunay->halves[half].from;
}

static int head(const Delaunay *delaunay, int half)
{
    return tail(delaunay, following(half));
}

static int apex(const Delaunay *delaunay, int half)
{
    return tail(delaunay, preceding(half));
}

static int twin(const Delaunay *delaunay, int half)
{
    return delaunay->halves[half].twin;
}

static bool on_boundary(const Delaunay *delaunay, int half)
{
    const int a = tail(delaunay, half), b = head(delaunay, half);
    return delaunay->vertices[a].next == b || delaunay->vertices[b].next == a;
}

/* Twice the signed area of a triangle of vertices: positive if it is anticlockwise. */
static int64_t orientation(const Delaunay *delaunay, int a, int b, int c)
{
    const DelaunayVertex *v = delaunay->vertices;
    return (v[b].x - v[a].x) * (v[c].y - v[a].y) - (v[b].y - v[a].y) * (v[c].x - v[a].x);
}

/* Whether d is strictly inside the circle through the anticlockwise triangle abc. */
static bool in_circle(const Delaunay *delaunay, int a, int b, int c, int d)
{
    const DelaunayVertex *v = delaunay->vertices;
    const int64_t ax = v[a].x - v[d].x, ay = v[a].y - v[d].y, bx = v[b].x - v[d].x, by = v[b].y - v[d].y;
    const int64_t cx = v[c].x - v[d].x, cy = v[c].y - v[d].y;
    return (WideInteger)(ax * ax + ay * ay) * (bx * cy - by * cx) +
               (WideInteger)(bx * bx + by * by) * (cx * ay - cy * ax) +
               (WideInteger)(cx * cx + cy * cy) * (ax * by - ay * bx) >
           0;
}

static PlaceName vertex_place(const Delaunay *delaunay, int vertex)
{
    const DelaunayVertex *v = &delaunay->vertices[vertex];
    return place_name(2, (const double[]){delaunay->origin[0] + (double)v->x / delaunay->scale,
                                          delaunay->origin[1] + (double)v->y / delaunay->scale});
}

static void set_half_edge(Delaunay *delaunay, int half, int from, int opposite)
{
    delaunay->halves[half] = (DelaunayHalfEdge){from, opposite};
    delaunay->vertices[from].leaving = half;
    if (opposite != NONE)
        delaunay->halves[opposite].twin = half;
}

/* Replaces the triangles abc and bad, where `half` is ab, by dbc and cad. Afterwards `half` is db, and its
 * former twin is ca. */
static void flip(Delaunay *delaunay, int half)
{
    const int other = twin(delaunay, half), ca = preceding(half), db = preceding(other);
    const DelaunayHalfEdge from_c = delaunay->halves[ca], from_d = delaunay->halves[db];
    delaunay->vertices[tail(delaunay, half)].leaving = following(other);
    delaunay->vertices[tail(delaunay, other)].leaving = following(half);
    set_half_edge(delaunay, half, from_d.from, from_d.twin);
    set_half_edge(delaunay, other, from_c.from, from_c.twin);
    delaunay->halves[ca].twin = db;
    delaunay->halves[db].twin = ca;
}

static void suspect(Delaunay *delaunay, int half)
{
    if (delaunay->suspect_count == delaunay->suspect_capacity) {
        delaunay->suspect_capacity = 2 * delaunay->suspect_capacity + 64;
        delaunay->suspects = RESIZE(int, delaunay->suspects, delaunay->suspect_capacity);
    }
    delaunay->suspects[delaunay->suspect_count++] = half;
}

/* Flips until no suspect is left. If every suspect's apex is a `new_vertex`, the edges that meet at that
 * vertex are known to be Delaunay. */
static void restore_delaunay(Delaunay *delaunay, bool new_vertex)
{
    while (delaunay->suspect_count) {
        const int half = delaunay->suspects[--delaunay->suspect_count], other = twin(delaunay, half);
        if (other == NONE || on_boundary(delaunay, half) ||
            !in_circle(delaunay, tail(delaunay, half), head(delaunay, half), apex(delaunay, half),
                       apex(delaunay, other)))
            continue;
        flip(delaunay, half);
        suspect(delaunay, half);
        suspect(delaunay, following(other));
        if (!new_vertex) {
            suspect(delaunay, other);
            suspect(delaunay, following(half));
        }
    }
}

static int *bucket_of(Delaunay *delaunay, int vertex)
{
    const DelaunayVertex *v = &delaunay->vertices[vertex];
    enum { SHIFT = GRID_BITS - BUCKET_BITS };
    return &delaunay->buckets[(v->x >> SHIFT) * BUCKETS + (v->y >> SHIFT)];
}

/* The triangle that holds a vertex that is not yet inserted. The walk tries the edges in a random order,
 * because a fixed order can cycle in a constrained triangulation. */
static int locate(Delaunay *delaunay, int vertex)
{
    const int near = *bucket_of(delaunay, vertex);
    int triangle = delaunay->vertices[near ? near : delaunay->latest].leaving / 3, entry = NONE;
    for (;;) {
        delaunay->random = 1664525 * delaunay->random + 1013904223;
        int half = 3 * triangle + (int)((delaunay->random >> 16) % 3), tried = 0;
        for (; tried < 3; tried++, half = following(half))
            if (half != entry &&
                orientation(delaunay, tail(delaunay, half), head(delaunay, half), vertex) < 0)
                break;
        if (tried == 3)
            return triangle;
        entry = twin(delaunay, half);
        triangle = entry / 3;
    }
}

static bool is_corner_of(const Delaunay *delaunay, int triangle, int vertex)
{
    const DelaunayVertex *v = delaunay->vertices;
    for (int half = 3 * triangle; half < 3 * triangle + 3; half++)
        if (v[tail(delaunay, half)].x == v[vertex].x && v[tail(delaunay, half)].y == v[vertex].y)
            return true;
    return false;
}

/* Whether the vertex is within `distance` of an edge of the triangle that belongs to the boundary. */
static bool touches_boundary(const Delaunay *delaunay, int triangle, int vertex, double distance)
{
    const DelaunayVertex *v = delaunay->vertices;
    for (int half = 3 * triangle; half < 3 * triangle + 3; half++) {
        const int a = tail(delaunay, half), b = head(delaunay, half);
        if (on_boundary(delaunay, half) &&
            (double)orientation(delaunay, a, b, vertex) <=
                distance * hypot((double)(v[b].x - v[a].x), (double)(v[b].y - v[a].y)))
            return true;
    }
    return false;
}

/* Splits the triangle in three at the vertex. If the vertex is on an edge, one part has no area, and the
 * in-circle test flips it away. */
static void split(Delaunay *delaunay, int triangle, int vertex)
{
    const int parts[3] = {triangle, delaunay->triangle_count, delaunay->triangle_count + 1};
    const DelaunayHalfEdge *old = delaunay->halves + 3L * triangle, rim[3] = {old[0], old[1], old[2]};
    delaunay->triangle_count += 2;
    for (int k = 0; k < 3; k++) {
        set_half_edge(delaunay, 3 * parts[k], rim[k].from, rim[k].twin);
        set_half_edge(delaunay, 3 * parts[k] + 1, rim[(k + 1) % 3].from, 3 * parts[(k + 1) % 3] + 2);
        set_half_edge(delaunay, 3 * parts[k] + 2, vertex, 3 * parts[(k + 2) % 3] + 1);
        delaunay->inside[parts[k]] = delaunay->inside[triangle];
        suspect(delaunay, 3 * parts[k]);
    }
    restore_delaunay(delaunay, true);
    delaunay->latest = *bucket_of(delaunay, vertex) = vertex;
}

static bool fail_through_vertex(const Delaunay *delaunay, int vertex, Error *error)
{
    return fail_as(error, FAILURE_MESHING, "the boundary passes through its own vertex at %s",
                   vertex_place(delaunay, vertex).text);
}

/* Inserts every 2^k-th vertex for decreasing k. In their own order, the vertices of a smooth curve would
 * take a quadratic number of flips. */
static bool insert_boundary_vertices(Delaunay *delaunay, Error *error)
{
    const int count = delaunay->vertex_count - ENCLOSING;
    int stride = 1;
    while (stride <= count / 2)
        stride *= 2;
    for (; stride; stride /= 2)
        for (int k = stride - 1; k < count; k += 2 * stride) {
            const int vertex = ENCLOSING + k, triangle = locate(delaunay, vertex);
            if (is_corner_of(delaunay, triangle, vertex))
                return fail_as(error, FAILURE_MESHING, "two vertices of the boundary coincide at %s",
                               vertex_place(delaunay, vertex).text);
            if (touches_boundary(delaunay, triangle, vertex, 0))
                return fail_through_vertex(delaunay, vertex, error);
            split(delaunay, triangle, vertex);
        }
    return true;
}

/* The next half-edge anticlockwise about the same tail, which must not be an enclosing vertex. */
static int rotated(const Delaunay *delaunay, int half)
{
    return twin(delaunay, preceding(half));
}

/* The half-edge between two vertices, or NONE. At most one of them may be an enclosing vertex. */
static int find_half_edge(const Delaunay *delaunay, int from, int to)
{
    const bool reversed = from < ENCLOSING;
    const int first = delaunay->vertices[reversed ? to : from].leaving;
    int half = first;
    do {
        if (head(delaunay, half) == (reversed ? from : to))
            return reversed ? twin(delaunay, half) : half;
        half = rotated(delaunay, half);
    } while (half != first);
    return NONE;
}

/* Lists the edges that cross the missing edge ab, each from its right to its left. */
static bool list_crossings(const Delaunay *delaunay, int a, int b, DelaunayEdge **crossings, int *count,
                           Error *error)
{
    int half = delaunay->vertices[a].leaving;
    while (orientation(delaunay, a, b, head(delaunay, half)) > 0 ||
           orientation(delaunay, a, b, apex(delaunay, half)) <= 0)
        half = rotated(delaunay, half);
    for (half = following(half);;) {
        const int right = tail(delaunay, half), other = twin(delaunay, half);
        if (orientation(delaunay, a, b, right) == 0)
            return fail_through_vertex(delaunay, right, error);
        if (on_boundary(delaunay, half))
            return fail_as(error, FAILURE_MESHING, "the boundary crosses itself between %s and %s",
                           vertex_place(delaunay, a).text, vertex_place(delaunay, b).text);
        APPEND(*crossings, *count, (DelaunayEdge){right, head(delaunay, half)});
        if (apex(delaunay, other) == b)
            return true;
        half = orientation(delaunay, a, b, apex(delaunay, other)) > 0 ? following(other) : preceding(other);
    }
}

static bool separates(const Delaunay *delaunay, int a, int b, int c, int d)
{
    const int64_t first = orientation(delaunay, a, b, c), second = orientation(delaunay, a, b, d);
    return (first > 0 && second < 0) || (first < 0 && second > 0);
}

/* Takes the crossing edges in turn, and flips each whose two triangles form a convex quadrilateral. There is
 * always such an edge. */
static void flip_crossings(Delaunay *delaunay, int a, int b, DelaunayEdge *crossings, int count)
{
    while (count) {
        int kept = 0;
        for (int k = 0; k < count; k++) {
            const DelaunayEdge edge = crossings[k];
            const int half = find_half_edge(delaunay, edge.from, edge.to);
            const int c = apex(delaunay, half), d = apex(delaunay, twin(delaunay, half));
            if (!separates(delaunay, c, d, edge.from, edge.to)) {
                crossings[kept++] = edge;
                continue;
            }
            flip(delaunay, half);
            if (separates(delaunay, a, b, c, d))
                crossings[kept++] = (DelaunayEdge){c, d};
        }
        count = kept;
    }
}

static bool recover_boundary_edges(Delaunay *delaunay, Error *error)
{
    bool ok = true, flipped = false;
    for (int a = ENCLOSING; ok && a < delaunay->vertex_count; a++) {
        const int b = delaunay->vertices[a].next;
        if (find_half_edge(delaunay, a, b) != NONE)
            continue;
        DelaunayEdge *crossings = NULL;
        int count = 0;
        ok = list_crossings(delaunay, a, b, &crossings, &count, error);
        if (ok)
            flip_crossings(delaunay, a, b, crossings, count);
        free(crossings);
        flipped = true;
    }
    for (int half = 0; ok && flipped && half < 3 * delaunay->triangle_count; half++)
        if (half < twin(delaunay, half))
            suspect(delaunay, half);
    restore_delaunay(delaunay, false);
    return ok;
}

/* Floods from the left of each edge of the boundary. The flood must reach neither the right of an edge nor
 * the enclosing triangle. */
static bool mark_region(Delaunay *delaunay, Error *error)
{
    for (int a = ENCLOSING; a < delaunay->vertex_count; a++) {
        suspect(delaunay, find_half_edge(delaunay, a, delaunay->vertices[a].next));
        while (delaunay->suspect_count) {
            const int triangle = delaunay->suspects[--delaunay->suspect_count] / 3;
            if (delaunay->inside[triangle])
                continue;
            delaunay->inside[triangle] = true;
            for (int half = 3 * triangle; half < 3 * triangle + 3; half++) {
                const int from = tail(delaunay, half), to = head(delaunay, half);
                if (to < ENCLOSING || from < ENCLOSING || delaunay->vertices[to].next == from)
                    return fail_as(error, FAILURE_MESHING,
                                   "the boundary through %s runs the wrong way to enclose a region",
                                   vertex_place(delaunay, from < ENCLOSING || to < ENCLOSING ? a : to).text);
                if (delaunay->vertices[from].next != to)
                    suspect(delaunay, twin(delaunay, half));
            }
        }
    }
    return true;
}

static bool check_loops(int count, const double *points, const int *next, Error *error)
{
    bool *reached = NEW(bool, count), ok = true;
    for (int k = 0; ok && k < count; k++) {
        const double *point = points + 2L * k;
        if (!isfinite(point[0]) || !isfinite(point[1]))
            ok = fail_as(error, FAILURE_MESHING, "vertex %d of the boundary is not finite", k);
        else if (next[k] < 0 || next[k] >= count || next[k] == k || reached[next[k]])
            ok = fail_as(error, FAILURE_MESHING, "the boundary is not a closed loop at %s",
                         place_name(2, point).text);
        else
            reached[next[k]] = true;
    }
    free(reached);
    return ok;
}

/* The scale is a power of two, so that it adds no rounding of its own. */
static void fit_grid(Delaunay *delaunay, int count, const double *points)
{
    double extent = 0;
    for (int i = 0; count && i < 2; i++) {
        double low = points[i], high = points[i];
        for (long k = 1; k < count; k++) {
            low = fmin(low, points[2 * k + i]);
            high = fmax(high, points[2 * k + i]);
        }
        delaunay->origin[i] = low;
        extent = fmax(extent, high - low);
    }
    int exponent;
    frexp(1.01 * extent, &exponent);
    delaunay->scale = ldexp(1, GRID_BITS - exponent);
}

/* Rounds the point to the grid, and stores it after the last vertex without counting it. Returns false if it
 * is off the grid. */
static bool store_vertex(Delaunay *delaunay, const double point[2], int next)
{
    const double x = delaunay->scale * (point[0] - delaunay->origin[0]) + 0.5;
    const double y = delaunay->scale * (point[1] - delaunay->origin[1]) + 0.5;
    if (!(x >= 0 && x < GRID_SIZE && y >= 0 && y < GRID_SIZE))
        return false;
    delaunay->vertices[delaunay->vertex_count] = (DelaunayVertex){(int64_t)x, (int64_t)y, next, NONE};
    return true;
}

static void reserve(Delaunay *delaunay, int capacity)
{
    delaunay->capacity = capacity;
    delaunay->vertices = RESIZE(DelaunayVertex, delaunay->vertices, capacity);
    delaunay->halves = RESIZE(DelaunayHalfEdge, delaunay->halves, 6L * capacity);
    delaunay->inside = RESIZE(bool, delaunay->inside, 2L * capacity);
}

static void start_enclosing_triangle(Delaunay *delaunay)
{
    const int64_t low = -GRID_SIZE / 4, high = 3L * GRID_SIZE;
    for (int k = 0; k < ENCLOSING; k++) {
        delaunay->vertices[k] = (DelaunayVertex){k == 1 ? high : low, k == 2 ? high : low, NONE, k};
        delaunay->halves[k] = (DelaunayHalfEdge){k, NONE};
    }
    delaunay->inside[0] = false;
    delaunay->vertex_count = ENCLOSING;
    delaunay->triangle_count = 1;
}

Delaunay *delaunay_new(int count, const double *points, const int *next, Error *error)
{
    if (!check_loops(count, points, next, error))
        return NULL;
    Delaunay *delaunay = NEW(Delaunay, 1);
    fit_grid(delaunay, count, points);
    reserve(delaunay, ENCLOSING + 2 * count);
    start_enclosing_triangle(delaunay);
    bool ok = true;
    for (long k = 0; ok && k < count; k++, delaunay->vertex_count++)
        ok = store_vertex(delaunay, points + 2 * k, ENCLOSING + next[k]) ||
             fail_as(error, FAILURE_MESHING, "the boundary's extent is beyond the range of the arithmetic");
    if (ok && insert_boundary_vertices(delaunay, error) && recover_boundary_edges(delaunay, error) &&
        mark_region(delaunay, error))
        return delaunay;
    delaunay_free(delaunay);
    return NULL;
}

void delaunay_free(Delaunay *delaunay)
{
    if (!delaunay)
        return;
    free(delaunay->vertices);
    free(delaunay->halves);
    free(delaunay->inside);
    free(delaunay->suspects);
    free(delaunay);
}

int delaunay_insert(Delaunay *delaunay, const double point[2])
{
    if (delaunay->vertex_count == delaunay->capacity)
        reserve(delaunay, 2 * delaunay->capacity);
    if (!store_vertex(delaunay, point, NONE))
        return -1;
    const int vertex = delaunay->vertex_count, triangle = locate(delaunay, vertex);
    if (!delaunay->inside[triangle] || is_corner_of(delaunay, triangle, vertex) ||
        touches_boundary(delaunay, triangle, vertex, ROUNDING_DISTANCE))
        return -1;
    delaunay->vertex_count++;
    split(delaunay, triangle, vertex);
    return vertex - ENCLOSING;
}

int *delaunay_triangles(const Delaunay *delaunay, int *count)
{
    int *triangles = NEW(int, 3L * delaunay->triangle_count), used = 0;
    for (int half = 0; half < 3 * delaunay->triangle_count; half++)
        if (delaunay->inside[half / 3])
            triangles[used++] = tail(delaunay, half) - ENCLOSING;
    *count = used / 3;
    return triangles;
}
