/* Tests that seeded random polygons are covered exactly, mostly by convex quadrangles of the wanted size. */
#include "meshing/lattice_mesh.h"
#include "check.h"
#include "random.h"

enum { TRIALS = 30, MOST_POINTS = 400 };

typedef struct {
    int count, next[MOST_POINTS];
    Vec2 points[MOST_POINTS];
    double area;
} TestPolygon;

typedef struct {
    int triangles, quadrangles;
    double area, least_sine;
} ElementTally;

static void close_ring(TestPolygon *polygon, int first)
{
    for (int v = first; v < polygon->count; v++) {
        polygon->next[v] = v + 1 < polygon->count ? v + 1 : first;
        polygon->area += vec2_cross(polygon->points[v], polygon->points[polygon->next[v]]) / 2;
    }
}

static TestPolygon rectangle_of(int columns, int rows, double spacing)
{
    TestPolygon polygon = {0};
    Vec2 x = {0}, step = {spacing, 0};
    for (int side = 0; side < 4; side++, step = vec2_times(-1, vec2_right(step)))
        for (int k = 0; k < (side % 2 ? rows : columns); k++, x = vec2_add(x, 1, step))
            polygon.points[polygon.count++] = x;
    close_ring(&polygon, 0);
    return polygon;
}

static ElementTally tally_mesh(const TestPolygon *polygon, SizeField *sizes)
{
    size_field_build_tree(sizes);
    RawMesh raw;
    CHECK(lattice_mesh(&(LatticeRegion){polygon->count, polygon->points, polygon->next, sizes, false}, &raw,
                       &(Error){0}));
    ElementTally tally = {.least_sine = 1};
    for (int e = polygon->count; e < raw.element_count; e++) {
        const int count = raw.elements[e].node_count, *corners = raw.connectivity + raw.elements[e].offset;
        ++*(count == 3 ? &tally.triangles : &tally.quadrangles);
        for (int c = 0; c < count; c++) {
            const Vec2 x = vec2_at(raw.nodes[corners[c]].x),
                       after = vec2_at(raw.nodes[corners[(c + 1) % count]].x),
                       before = vec2_at(raw.nodes[corners[(c + count - 1) % count]].x);
            tally.area += vec2_cross(x, after) / 2;
            tally.least_sine = fmin(tally.least_sine, vec2_cross(vec2_unit(vec2_minus(after, x)),
                                                                 vec2_unit(vec2_minus(before, x))));
        }
    }
    raw_mesh_free(&raw);
    size_field_free(sizes);
    return tally;
}

static void a_rectangle_gets_a_grid(void)
{
    const TestPolygon polygon = rectangle_of(11, 6, 0.1);
    const ElementTally tally = tally_mesh(&polygon, &(SizeField){.far = 0.05});
    CHECK(tally.quadrangles == 11 * 6 && tally.triangles == 0);
    CHECK_NEAR(tally.least_sine, 1, 1e-9);
}

static void holes_are_meshed_round(void)
{
    for (int trial = 0; trial < TRIALS; trial++) {
        TestPolygon polygon = rectangle_of(14, 10, 0.1);
        SizeField sizes = {.far = 0.05};
        const int first = polygon.count, count = (int)random_between(12, 60);
        const double radius = random_between(0.03, 0.18),
                     centre[] = {random_between(0.4, 1), random_between(0.35, 0.65)};
        for (int k = 0; k < count; k++) {
            const double angle = -2 * M_PI * k / count,
                         x[] = {centre[0] + radius * cos(angle), centre[1] + radius * sin(angle)};
            polygon.points[polygon.count++] = vec2_at(x);
            size_field_add(&sizes, 2, x, M_PI * radius / count, size_field_growth(2 * count));
        }
        close_ring(&polygon, first);
        const ElementTally tally = tally_mesh(&polygon, &sizes);
        CHECK_NEAR(tally.area, polygon.area, 1e-12);
        CHECK(tally.least_sine > 0.25 && tally.quadrangles > 3 * tally.triangles && tally.quadrangles > 120);
    }
}

int main(void)
{
    static const Test tests[] = {
        {"a rectangle gets a regular grid", a_rectangle_gets_a_grid},
        {"a rectangle with a hole is covered, mostly by quadrangles", holes_are_meshed_round}};
    return RUN_TESTS(tests);
}
