/* Pairs the triangles greedily, the squarest quadrangle first, and then along augmenting paths of three
 * pairs. Corner c of triangle t, and the edge that starts there, have the number 3 t + c. */
#include "meshing/lattice_mesh.h"

#include "base/list.h"
#include "rawmesh/node_sets.h"

enum { NO_EDGE = -1 };

/* The least sine of a quadrangle's angles. */
static const double LEAST_SINE = 0.45;
/* A curved face may fold a triangle that has a smaller angle than the first of these at the boundary. The
 * quadrangle that replaces it needs the second, as a sine, at both ends of its diagonal. */
static const double FOLDING_ANGLE = 0.55, LEAST_SINE_UNFOLDED = 0.15;

typedef struct {
    Vec2 *points;
    int point_count, count;
    int *corners; /* [count][3] */
    int *twins;   /* [count][3]: the same edge of the triangle beyond, or NO_EDGE */
    int *joined;  /* [count]: the edge across which the triangle is paired, or NO_EDGE */
} TrianglePairing;

static int edge_after(int edge, int steps)
{
    return edge - edge % 3 + (edge + steps) % 3;
}

static void find_twins(TrianglePairing *pairing)
{
    NodeSets edges = {0};
    int *first = NEW(int, 3L * pairing->count);
    pairing->twins = NEW(int, 3L * pairing->count);
    for (int e = 0; e < 3 * pairing->count; e++) {
        const int known = edges.count,
                  number = node_sets_add(
                      &edges, (const int[]){pairing->corners[e], pairing->corners[edge_after(e, 1)]}, 2);
        pairing->twins[e] = number < known ? first[number] : NO_EDGE;
        if (number < known)
            pairing->twins[first[number]] = e;
        else
            first[number] = e;
    }
    node_sets_free(&edges);
    free(first);
}

static void quadrangle_across(const TrianglePairing *pairing, int edge, int corners[4])
{
    corners[0] = pairing->corners[edge];
    corners[1] = pairing->corners[edge_after(pairing->twins[edge], 2)];
    corners[2] = pairing->corners[edge_after(edge, 1)];
    corners[3] = pairing->corners[edge_after(edge, 2)];
}

/* The least sine of the angles of the quadrangle across an edge, or 0 on the boundary. */
static double squareness(const TrianglePairing *pairing, int edge)
{
    if (pairing->twins[edge] == NO_EDGE)
        return 0;
    int corners[4];
    quadrangle_across(pairing, edge, corners);
    double least = 1;
    for (int c = 0; c < 4; c++) {
        const Vec2 x = pairing->points[corners[c]];
        least = fmin(least, vec2_cross(vec2_unit(vec2_minus(pairing->points[corners[(c + 1) % 4]], x)),
                                       vec2_unit(vec2_minus(pairing->points[corners[(c + 3) % 4]], x))));
    }
    return least;
}

/* By how much the angles between an inner edge and the boundary fall short of FOLDING_ANGLE, in its two
 * triangles. It is 0 if pairing them would not help. A quadrangle with a flat or reflex corner does help,
 * because meshing/quad_subdivision.h then cuts it along its other diagonal. */
static double folding(const TrianglePairing *pairing, int edge)
{
    double shortfall = 0;
    for (int side = 0; side < 2; side++, edge = pairing->twins[edge]) {
        int corners[4];
        quadrangle_across(pairing, edge, corners);
        const Vec2 x = pairing->points[corners[0]], right = vec2_minus(pairing->points[corners[1]], x),
                   diagonal = vec2_minus(pairing->points[corners[2]], x),
                   left = vec2_minus(pairing->points[corners[3]], x);
        if (vec2_cross(vec2_unit(right), vec2_unit(left)) < LEAST_SINE_UNFOLDED)
            return 0;
        if (pairing->twins[edge_after(edge, 2)] == NO_EDGE)
            shortfall += fmax(0, FOLDING_ANGLE - vec2_angle(diagonal, left));
        if (pairing->twins[edge_after(pairing->twins[edge], 1)] == NO_EDGE)
            shortfall += fmax(0, FOLDING_ANGLE - vec2_angle(right, diagonal));
    }
    return shortfall;
}

static void join(const TrianglePairing *pairing, int edge)
{
    pairing->joined[edge / 3] = edge;
    pairing->joined[pairing->twins[edge] / 3] = pairing->twins[edge];
}

typedef struct {
    double squareness;
    int edge;
} PairCandidate;

static int squarest_first(const void *a, const void *b)
{
    const PairCandidate *first = a, *second = b;
    return first->squareness != second->squareness ? (first->squareness < second->squareness) * 2 - 1
                                                   : first->edge - second->edge;
}

/* If `granular`, the triangles that might fold are paired before all others. */
static void pair_greedily(const TrianglePairing *pairing, bool granular)
{
    PairCandidate *candidates = NEW(PairCandidate, 3L * pairing->count);
    size_t count = 0;
    for (int e = 0; e < 3 * pairing->count; e++) {
        pairing->joined[e / 3] = NO_EDGE;
        candidates[count] = (PairCandidate){pairing->twins[e] > e ? squareness(pairing, e) : 0, e};
        const double shortfall = granular && pairing->twins[e] > e ? folding(pairing, e) : 0;
        if (shortfall > 0)
            candidates[count].squareness = 1 + shortfall;
        count += candidates[count].squareness > LEAST_SINE;
    }
    qsort(candidates, count, sizeof *candidates, squarest_first);
    for (const PairCandidate *pair = candidates; pair < candidates + count; pair++)
        if (pairing->joined[pair->edge / 3] == NO_EDGE &&
            pairing->joined[pairing->twins[pair->edge] / 3] == NO_EDGE)
            join(pairing, pair->edge);
    free(candidates);
}

/* Pairs a lone triangle with a neighbour, if that one's partner can pair with another lone triangle. */
static void augment(const TrianglePairing *pairing, int lone)
{
    for (int e = 3 * lone; e < 3 * lone + 3; e++) {
        if (squareness(pairing, e) <= LEAST_SINE || pairing->joined[pairing->twins[e] / 3] == NO_EDGE)
            continue;
        const int partner = pairing->twins[pairing->joined[pairing->twins[e] / 3]];
        for (int steps = 1; steps < 3; steps++) {
            const int far = edge_after(partner, steps);
            if (squareness(pairing, far) > LEAST_SINE && pairing->twins[far] / 3 != lone &&
                pairing->joined[pairing->twins[far] / 3] == NO_EDGE) {
                join(pairing, e);
                join(pairing, far);
                return;
            }
        }
    }
}

static void add_elements(const TrianglePairing *pairing, int boundary_count, RawMesh *raw)
{
    for (int v = 0; v < pairing->point_count; v++)
        raw_mesh_add_node(raw, 2, (const double[]){pairing->points[v].x, pairing->points[v].y});
    for (int v = 0; v < boundary_count; v++)
        raw_mesh_add_element(raw, &ELEMENT_POINT, &v, 1, -1);
    for (long t = 0; t < pairing->count; t++) {
        const int edge = pairing->joined[t];
        if (edge == NO_EDGE)
            raw_mesh_add_element(raw, &ELEMENT_TRIANGLE, pairing->corners + 3 * t, 3, -1);
        else if (edge < pairing->twins[edge]) {
            int corners[4];
            quadrangle_across(pairing, edge, corners);
            raw_mesh_add_element(raw, &ELEMENT_QUADRANGLE, corners, 4, -1);
        }
    }
}

bool lattice_mesh(const LatticeRegion *region, RawMesh *raw, Error *error)
{
    *raw = (RawMesh){0};
    Delaunay *delaunay = delaunay_new(region->count, (const double *)region->points, region->next, error);
    if (!delaunay)
        return false;
    TrianglePairing pairing;
    pairing.points = lattice_points(region, delaunay, &pairing.point_count);
    pairing.corners = delaunay_triangles(delaunay, &pairing.count);
    pairing.joined = NEW(int, pairing.count);
    find_twins(&pairing);
    pair_greedily(&pairing, region->granular);
    for (int t = 0; t < pairing.count; t++)
        if (pairing.joined[t] == NO_EDGE)
            augment(&pairing, t);
    add_elements(&pairing, region->count, raw);
    delaunay_free(delaunay);
    free(pairing.points);
    free(pairing.corners);
    free(pairing.twins);
    free(pairing.joined);
    return true;
}
