/* Tests of the constrained Delaunay triangulation, by its defining properties on seeded random regions. */
#include "mesh/delaunay.h"
#include "base/memory.h"
#include "check.h"

#include <stdint.h>
#include <string.h>

enum { MOST_POINTS = 1024 };

typedef struct {
    int count, boundary_count;
    int euler; /* the pieces less the holes */
    double points[MOST_POINTS][2];
    int next[MOST_POINTS];
} TestRegion;

static double uniform(void)
{
    static uint64_t state = 1;
    state = 6364136223846793005U * state + 1442695040888963407U;
    return ldexp((double)(state >> 11), -53);
}

static void add_point(TestRegion *region, double x, double y)
{
    region->points[region->count][0] = x;
    region->points[region->count][1] = y;
    region->count++;
}

/* Joins the points added since the last loop. They are anticlockwise, and a hole reverses them. */
static void close_loop(TestRegion *region, bool hole)
{
    const int first = region->boundary_count, count = region->count - first;
    for (int k = 0; k < count; k++)
        region->next[first + k] = first + (k + (hole ? count - 1 : 1)) % count;
    region->boundary_count = region->count;
    region->euler += hole ? -1 : 1;
}

/* A star about (x, y), whose radii are between `least` and 1 times `radius`. */
static void add_star(TestRegion *region, double x, double y, double radius, double least, bool hole)
{
    const int count = 8 + (int)(100 * uniform());
    for (int k = 0; k < count; k++) {
        const double r = radius * pow(least, uniform()), angle = 2 * M_PI * k / count;
        add_point(region, x + r * cos(angle), y + r * sin(angle));
    }
    close_loop(region, hole);
}

/* The square [-1, 1]^2 turned by `angle`, with each side divided evenly in 1 to 32 parts. */
static void add_square(TestRegion *region, double angle)
{
    for (int side = 0; side < 4; side++) {
        const int count = 1 << (int)(6 * uniform());
        const double c = cos(angle + side * M_PI / 2), s = sin(angle + side * M_PI / 2);
        for (int k = 0; k < count; k++)
            add_point(region, c - s * (2.0 * k / count - 1), s + c * (2.0 * k / count - 1));
    }
    close_loop(region, false);
}

static double area(const double *a, const double *b, const double *c)
{
    return ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
}

static double angle_at(const double *a, const double *b, const double *c)
{
    return atan2(2 * area(a, b, c), (b[0] - a[0]) * (c[0] - a[0]) + (b[1] - a[1]) * (c[1] - a[1]));
}

/* The triangles must be anticlockwise, as many as Euler's formula says, and share every edge but the
 * boundary's. The two angles that face a shared edge must not exceed pi, but for the grid's rounding. */
static bool is_constrained_delaunay(const TestRegion *region, const Delaunay *delaunay)
{
    const long n = region->count;
    int count, *triangles = delaunay_triangles(delaunay, &count);
    double *facing = NEW(double, n *n);
    bool ok = CHECK(count == 2 * n - region->boundary_count - 2L * region->euler);
    for (int k = 0; ok && k < 3 * count; k++) {
        const int a = triangles[k], b = triangles[k / 3 * 3 + (k + 1) % 3];
        const int c = triangles[k / 3 * 3 + (k + 2) % 3];
        ok = CHECK(facing[a * n + b] == 0);
        facing[a * n + b] = angle_at(region->points[c], region->points[a], region->points[b]);
        ok = ok && CHECK(facing[a * n + b] > 0);
    }
    for (int a = 0; ok && a < region->boundary_count; a++)
        ok = CHECK(facing[a * n + region->next[a]] > 0 && facing[region->next[a] * n + a] == 0);
    for (int k = 0; ok && k < 3 * count; k++) {
        const int a = triangles[k], b = triangles[k / 3 * 3 + (k + 1) % 3];
        if (a >= region->boundary_count || region->next[a] != b)
            ok = CHECK(facing[b * n + a] > 0 && facing[a * n + b] + facing[b * n + a] < M_PI + 1e-2);
    }
    free(facing);
    free(triangles);
    return ok;
}

static int winding_number(const TestRegion *region, const double *x)
{
    int winding = 0;
    for (int k = 0; k < region->boundary_count; k++) {
        const double *a = region->points[k], *b = region->points[region->next[k]];
        if ((a[1] <= x[1]) != (b[1] <= x[1]) && (area(a, b, x) > 0) == (b[1] > a[1]))
            winding += b[1] > a[1] ? 1 : -1;
    }
    return winding;
}

/* Offers random points, points of a lattice, the boundary's vertices and the middles of its edges. */
static bool inserts_points(TestRegion *region, Delaunay *delaunay)
{
    bool ok = true;
    for (int k = 0; ok && k < 200; k++) {
        const double x[2] = {5 * uniform() - 1.5, 3 * uniform() - 1.5};
        const double lattice[2] = {floor(8 * x[0]) / 8, floor(8 * x[1]) / 8};
        const int index = delaunay_insert(delaunay, k % 2 ? x : lattice);
        ok = k % 2 == 0 || CHECK((index >= 0) == (winding_number(region, x) == 1));
        if (index >= 0) {
            ok = ok && CHECK(index == region->count);
            add_point(region, k % 2 ? x[0] : lattice[0], k % 2 ? x[1] : lattice[1]);
        }
    }
    for (int k = 0; ok && k < region->count; k++) {
        const double *a = region->points[k],
                     *b = k < region->boundary_count ? region->points[region->next[k]] : a;
        ok = CHECK(delaunay_insert(delaunay, a) == -1) &&
             CHECK(delaunay_insert(delaunay, (const double[]){(a[0] + b[0]) / 2, (a[1] + b[1]) / 2}) == -1);
    }
    return ok;
}

static void triangulates_random_regions(void)
{
    bool ok = true;
    for (int trial = 0; ok && trial < 300; trial++) {
        TestRegion region = {0};
        add_square(&region, trial % 2 ? uniform() : 0);
        add_star(&region, 0, 0, 0.99, trial % 3 ? 0.3 : 1, true);
        add_star(&region, 0.01, 0, trial % 5 ? 0.25 : 1e-3, trial % 4 ? 0.5 : 1, false);
        add_star(&region, 2.5, 0, 1, 1e-3, false);
        Error error;
        Delaunay *delaunay = delaunay_new(region.count, region.points[0], region.next, &error);
        ok = CHECK(delaunay) && is_constrained_delaunay(&region, delaunay) &&
             inserts_points(&region, delaunay) && is_constrained_delaunay(&region, delaunay);
        if (!ok)
            printf("# trial %d: %s\n", trial, delaunay ? "" : error.message);
        delaunay_free(delaunay);
    }
}

/* Whether the closed segments ab and cd have a point in common. It is exact for small integers. */
static bool segments_meet(const double *a, const double *b, const double *c, const double *d)
{
    for (int i = 0; i < 2; i++)
        if (fmax(a[i], b[i]) < fmin(c[i], d[i]) || fmax(c[i], d[i]) < fmin(a[i], b[i]))
            return false;
    return area(a, b, c) * area(a, b, d) <= 0 && area(c, d, a) * area(c, d, b) <= 0;
}

static bool is_simple_and_anticlockwise(const TestRegion *region)
{
    double total = 0;
    for (int j = 0; j < region->count; j++) {
        const double *a = region->points[j], *b = region->points[region->next[j]];
        total += area(region->points[0], a, b);
        for (int k = 0; k < j; k++)
            if (region->next[k] != j && region->next[j] != k &&
                segments_meet(a, b, region->points[k], region->points[region->next[k]]))
                return false;
    }
    return total > 0;
}

static void accepts_only_simple_polygons(void)
{
    int accepted = 0;
    bool ok = true;
    for (int trial = 0; ok && trial < 30000; trial++) {
        TestRegion region = {0};
        for (int k = 0; k < 3 + trial % 6; k++)
            add_point(&region, floor(5 * uniform()), floor(5 * uniform()));
        close_loop(&region, false);
        Error error;
        Delaunay *delaunay = delaunay_new(region.count, region.points[0], region.next, &error);
        ok = CHECK((delaunay != NULL) == is_simple_and_anticlockwise(&region)) &&
             (delaunay ? is_constrained_delaunay(&region, delaunay)
                       : CHECK(error.failure == FAILURE_MESHING && strchr(error.message, '(')));
        accepted += delaunay != NULL;
        delaunay_free(delaunay);
    }
    CHECK(accepted > 1000);
}

static void refuses_a_piece_within_a_piece(void)
{
    TestRegion region = {0};
    add_square(&region, 0);
    add_star(&region, 0, 0, 0.5, 1, false);
    Error error;
    CHECK(!delaunay_new(region.count, region.points[0], region.next, &error) &&
          strstr(error.message, "the wrong way"));
}

int main(void)
{
    static const Test tests[] = {
        {"regions with holes, needles, and collinear and cocircular points", triangulates_random_regions},
        {"a polygon on a lattice is accepted exactly if it is simple", accepts_only_simple_polygons},
        {"a piece within a piece is refused", refuses_a_piece_within_a_piece}};
    return RUN_TESTS(tests);
}
