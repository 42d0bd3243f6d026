/* Inserts the circumcentres of triangles that are too large or badly shaped, smooths the vertices of poor
 * triangles, and then mends the curved edges that leave too little room. */
#include "tracking/triangulate.h"

#include "base/list.h"
#include "mesh/delaunay.h"

#include "mesh/owned_mesh.h"

enum { MOST_ROUNDS = 40, SMOOTHING_SWEEPS = 3, MOST_REPAIRS = 6, MOST_SEPARATIONS = 2 };

/* An inner edge's length in cell sizes. Three cells to a triangle then have nearly the area of three squares.
 */
static const double EDGE_OVER_SIZE = 2.4;
/* As fractions of that length: the largest circumradius, and the least distance between vertices. */
static const double LARGEST_RADIUS = 0.85, CLEARANCE = 0.5;
/* The least distance of an inner vertex from an edge of the boundary, as a fraction of that edge. */
static const double EDGE_CLEARANCE = 0.3;
/* A triangle is refined if its triangle_shape is below the first, and smoothed if it is below the second. */
static const double BAD_SHAPE = 0.45, POOR_SHAPE = 0.7;

typedef struct {
    const BoundaryEdges *edges;
    SizeField sizes; /* the job's, and those of the boundary's edges */
    Delaunay *delaunay;
    int count, triangle_count;
    Vec2 *vertices;
    int *triangles;
} Refinement;

static double wanted_length(const Refinement *refinement, Vec2 x)
{
    return EDGE_OVER_SIZE * cell_size_at(&refinement->sizes, x);
}

/* `margin` is the fraction of EDGE_CLEARANCE that is required. */
static bool try_insert(Refinement *refinement, Vec2 x, double clearance, double margin)
{
    for (const Vec2 *other = refinement->vertices; other < refinement->vertices + refinement->count; other++)
        if (vec2_dot(vec2_minus(*other, x), vec2_minus(*other, x)) < clearance * clearance)
            return false;
    const BoundaryEdges *edges = refinement->edges;
    for (const BoundaryEdge *edge = edges->list; edge < edges->list + edges->count; edge++) {
        const Vec2 chord = vec2_minus(edge->x[LAST_EDGE_NODE], edge->x[0]),
                   offset = vec2_minus(x, edge->x[2]);
        if (vec2_dot(offset, offset) < vec2_dot(chord, chord) &&
            fmin(vec2_norm(offset), vec2_distance_to_segment(x, edge->x[0], edge->x[LAST_EDGE_NODE])) <
                margin * EDGE_CLEARANCE * vec2_norm(chord))
            return false;
    }
    if (delaunay_insert(refinement->delaunay, (const double[]){x.x, x.y}) < 0)
        return false;
    APPEND(refinement->vertices, refinement->count, x);
    return true;
}

/* Whether two curved edges of the boundary meet at the triangle's corner in nearly a straight angle, or more.
 */
static bool has_flat_corner(const Refinement *refinement, const int *corners)
{
    const BoundaryEdges *edges = refinement->edges;
    for (int c = 0; c < 3; c++) {
        const int a = corners[c], b = corners[(c + 1) % 3];
        if (a >= edges->count || edges->list[a].next != b || edges->list[b].next != corners[(c + 2) % 3])
            continue;
        const Vec2 in = vec2_minus(edges->list[a].x[LAST_EDGE_NODE], edges->list[a].x[3]),
                   out = vec2_minus(edges->list[b].x[1], edges->list[b].x[0]);
        if (vec2_angle(in, out) < M_PI / 3)
            return true;
    }
    return false;
}

static bool refine_triangle(Refinement *refinement, const int *corners)
{
    const Vec2 a = refinement->vertices[corners[0]], b = refinement->vertices[corners[1]],
               c = refinement->vertices[corners[2]], ab = vec2_minus(b, a), ac = vec2_minus(c, a);
    const Vec2 centroid = vec2_add(a, 1.0 / 3, vec2_add(ab, 1, ac)),
               to_centre =
                   vec2_times(0.5 / vec2_cross(ab, ac),
                              vec2_right(vec2_add(vec2_times(vec2_dot(ab, ab), ac), -vec2_dot(ac, ac), ab)));
    const double length = wanted_length(refinement, centroid), radius = vec2_norm(to_centre);
    const bool large = radius > LARGEST_RADIUS * length, flat = has_flat_corner(refinement, corners);
    if (!large && !flat && triangle_shape(a, b, c) > BAD_SHAPE)
        return false;
    const Vec2 centre = vec2_add(a, 1, to_centre);
    const double wanted = wanted_length(refinement, centre);
    return try_insert(refinement, centre,
                      large ? fmax(CLEARANCE * wanted, fmin(0.9 * radius, wanted)) : 0.9 * radius,
                      flat ? 0.6 : 1) ||
           (large && try_insert(refinement, centroid, CLEARANCE * length, 1));
}

static void refine(Refinement *refinement)
{
    bool added = true;
    for (int round = 0; added; round++) {
        free(refinement->triangles);
        refinement->triangles = delaunay_triangles(refinement->delaunay, &refinement->triangle_count);
        added = false;
        for (long t = 0; round < MOST_ROUNDS && t < refinement->triangle_count; t++)
            added |= refine_triangle(refinement, refinement->triangles + 3 * t);
    }
}

/* The triangles round each vertex, as a linked list of the corners 3t + c. Links are one more than that. */
typedef struct {
    int *first, *next;
} VertexStars;

/* The worst shape round a vertex if it were at x, and the mean of its neighbours. */
static double worst_shape(const Refinement *refinement, const VertexStars *stars, int vertex, Vec2 x,
                          Vec2 *mean)
{
    double worst = INFINITY, count = 0;
    *mean = (Vec2){0};
    for (int k = stars->first[vertex] - 1; k >= 0; k = stars->next[k] - 1) {
        const int *corners = refinement->triangles + (k - k % 3);
        const Vec2 b = refinement->vertices[corners[(k + 1) % 3]],
                   c = refinement->vertices[corners[(k + 2) % 3]];
        worst = fmin(worst, triangle_shape(x, b, c));
        *mean = vec2_between(*mean, b, 1 / ++count);
    }
    return worst;
}

/* Laplacian smoothing, of the new vertices and of those beside poor triangles, wherever it does good. */
static void smooth(Refinement *refinement, int first_new)
{
    const int corners = 3 * refinement->triangle_count;
    const VertexStars stars = {NEW(int, refinement->count), NEW(int, corners)};
    for (int k = 0; k < corners; k++) {
        stars.next[k] = stars.first[refinement->triangles[k]];
        stars.first[refinement->triangles[k]] = k + 1;
    }
    for (int sweep = 0; sweep < SMOOTHING_SWEEPS; sweep++)
        for (int v = refinement->edges->count; v < refinement->count; v++) {
            Vec2 mean, unused;
            const double worst = worst_shape(refinement, &stars, v, refinement->vertices[v], &mean);
            if ((v >= first_new || worst < POOR_SHAPE) &&
                worst_shape(refinement, &stars, v, mean, &unused) > worst)
                refinement->vertices[v] = mean;
        }
    free(stars.first);
    free(stars.next);
}

static void start_refinement(Refinement *refinement, const SizeField *sizes, Error *error)
{
    const BoundaryEdges *edges = refinement->edges;
    int *next = NEW(int, edges->count);
    refinement->sizes.far = sizes->far;
    for (const SizeSource *source = sizes->sources; source < sizes->sources + sizes->count; source++)
        size_field_add(&refinement->sizes, 2, source->x, source->size, source->growth);
    for (int e = 0; e < edges->count; e++) {
        const BoundaryEdge *edge = &edges->list[e];
        const double length = vec2_distance(edge->x[0], edge->x[LAST_EDGE_NODE]);
        next[e] = edge->next;
        APPEND(refinement->vertices, refinement->count, edge->x[0]);
        size_field_add(&refinement->sizes, 2, (const double[]){edge->x[2].x, edge->x[2].y},
                       length / 2 / CLEARANCE, MAX_SIZE_GROWTH);
    }
    size_field_build_tree(&refinement->sizes);
    refinement->delaunay = delaunay_new(edges->count, (const double *)refinement->vertices, next, error);
    free(next);
}

static bool mesh_edges(const TriangulationJob *job, const BoundaryEdges *edges, Mesh *mesh, Error *error)
{
    Refinement refinement = {.edges = edges};
    start_refinement(&refinement, job->sizes, error);
    const bool ok = refinement.delaunay != NULL;
    if (ok) {
        for (const Vec2 *old = job->old_vertices; old < job->old_vertices + job->old_count; old++)
            try_insert(&refinement, *old, CLEARANCE * wanted_length(&refinement, *old), 1);
        const int first_new = refinement.count;
        refine(&refinement);
        smooth(&refinement, first_new);
        *mesh =
            triangle_mesh_new(&(Triangulation2d){edges->count, refinement.count, refinement.triangle_count,
                                                 edges->list, refinement.vertices, refinement.triangles});
    }
    delaunay_free(refinement.delaunay);
    size_field_free(&refinement.sizes);
    free(refinement.vertices);
    free(refinement.triangles);
    return ok;
}

/* The greatest distance of an edge's nodes from its chord. */
static double edge_bulge(const BoundaryEdge *edge)
{
    double bulge = 0;
    for (int k = 1; k < LAST_EDGE_NODE; k++)
        bulge = fmax(bulge, vec2_distance_to_segment(edge->x[k], edge->x[0], edge->x[LAST_EDGE_NODE]));
    return bulge;
}

/* Marks the curved edges of folded triangles that can be bisected, and returns whether there is any. A solid
 * cannot be straightened, so its edges may become shorter than those of the free surface. */
static bool mark_for_halving(const Mesh *mesh, const BoundaryEdges *edges, double finest, bool *halved)
{
    bool any = false;
    for (int e = 0; e < edges->count; e++) {
        const BoundaryEdge *edge = &edges->list[e];
        const double length = vec2_distance(edge->x[0], edge->x[LAST_EDGE_NODE]);
        halved[e] = length > (edge->part == NO_PART ? 1.5 : 0.5) * finest &&
                    edge_bulge(edge) > 1e-3 * length &&
                    triangle_straightness(mesh, edge_face(mesh, e)->cell / 3) < FOLDED_STRAIGHTNESS;
        any |= halved[e];
    }
    return any;
}

/* Moves the free surface of each folded triangle part of the way to its chords, until none is folded. */
static void straighten_edges(const Mesh *mesh, const BoundaryEdges *edges)
{
    bool any = true;
    for (int round = 0; any && round < MOST_ROUNDS / 2; round++) {
        any = false;
        for (int e = 0; e < edges->count; e++) {
            if (edges->list[e].part != NO_PART ||
                triangle_straightness(mesh, edge_face(mesh, e)->cell / 3) >= FOLDED_STRAIGHTNESS)
                continue;
            any = true;
            for (int k = 1; k < LAST_EDGE_NODE; k++) {
                const Vec2 on_chord =
                    vec2_between(edges->list[e].x[0], edges->list[e].x[LAST_EDGE_NODE], k / 4.0);
                vec2_put(vec2_between(on_chord, edge_position(mesh, e, k), 0.7),
                         mesh_node(mesh, edge_node(mesh, e, k)));
            }
        }
        if (any)
            triangle_mesh_fill(mesh);
    }
}

/* Chords can cross where their curves only come close. Those edges are bisected. */
static void separate_chords(const TriangulationJob *job, BoundaryEdges *edges)
{
    bool any = true;
    for (int round = 0; any && round < MOST_SEPARATIONS; round++) {
        bool *halved = NEW(bool, edges->count);
        any = false;
        for (int e = 0; e < edges->count; e++)
            for (int other = 0; other < e; other++)
                if (boundary_chords_cross(edges, e, other, &(Vec2){0}))
                    any = halved[e] = halved[other] = true;
        if (any)
            boundary_edges_halve(edges, halved, job->parts, job->poses);
        free(halved);
    }
}

bool triangulate(const TriangulationJob *job, BoundaryEdges *edges, Mesh *mesh, Error *error)
{
    separate_chords(job, edges);
    bool ok = mesh_edges(job, edges, mesh, error);
    for (int repair = 0; ok && repair < MOST_REPAIRS; repair++) {
        bool *halved = NEW(bool, edges->count);
        const bool any = mark_for_halving(mesh, edges, job->finest, halved);
        if (any) {
            boundary_edges_halve(edges, halved, job->parts, job->poses);
            separate_chords(job, edges);
            mesh_release(mesh);
            ok = mesh_edges(job, edges, mesh, error);
        }
        free(halved);
        if (!any)
            break;
    }
    if (ok)
        straighten_edges(mesh, edges);
    return ok;
}
