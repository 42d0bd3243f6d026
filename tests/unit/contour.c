/* Tests of lib/mesh/level_set_contour.c: the outlines of regions whose boundaries are known. */
#include "base/memory.h"
#include "base/text.h"
#include "base/vector.h"
#include "case/case.h"
#include "check.h"
#include "mesh/level_set_contour.h"

#include <string.h>

static const double SPACING = 0.05, TOLERANCE = 1e-6;

static Error error;
static Outline *loops;
static int count;

/* Replaces `loops` by those of the condition in the box from (0, 0) to (2, 1). */
static bool contour(const char *condition)
{
    while (count > 0)
        outline_clear(&loops[--count]);
    free(loops);
    char *text = text_format("[fluid]\nreynolds = 1\nfill = %s\n", condition);
    Case *setup = case_parse(text, &error);
    const bool ok =
        setup && condition_contours(setup->fluid.fill, (const double[]){0, 0}, (const double[]){2, 1},
                                    SPACING, TOLERANCE, &loops, &count, &error);
    case_free(setup);
    free(text);
    return ok;
}

/* Each parabola adds a third of the triangle through its points to the polygon's area. */
static double area(const Outline *loop)
{
    double sum = outline_area(loop);
    for (long k = 0; k < loop->count; k++) {
        const double *a = loop->points[2 * k], *m = loop->points[2 * k + 1], *b = loop->points[2 * k + 2];
        sum += ((m[0] - a[0]) * (b[1] - a[1]) - (m[1] - a[1]) * (b[0] - a[0])) / 6;
    }
    return sum;
}

static double distance_to_vertex(const Outline *loop, double x, double y)
{
    double least = INFINITY;
    for (long k = 0; k < loop->count; k++)
        least = fmin(least, vector_distance(2, loop->points[2 * k], (const double[]){x, y}));
    return least;
}

static double shortest_segment(const Outline *loop)
{
    double least = INFINITY;
    for (int k = 0; k < loop->count; k++)
        least = fmin(least, loop->arc_length[k + 1] - loop->arc_length[k]);
    return least;
}

static void test_ring(void)
{
    if (!CHECK(contour("hypot(x - 1, y - 0.5) < 0.4 && hypot(x - 1, y - 0.5) > 0.1") && count == 2))
        return;
    for (int n = 0; n < 2; n++) {
        const Outline *loop = &loops[n];
        const double radius = n ? 0.1 : 0.4, centre[2] = {1, 0.5};
        CHECK(loop->closed && vector_distance(2, outline_end(loop, 0), outline_end(loop, 1)) == 0);
        CHECK_NEAR(area(loop), (n ? -1 : 1) * M_PI * radius * radius, 2 * M_PI * radius * TOLERANCE);
        CHECK(shortest_segment(loop) > SPACING / 8 && isinf(outline_next_corner(loop, 0)));
        for (int k = 0; k <= 2 * loop->count; k++)
            CHECK_NEAR(vector_distance(2, loop->points[k], centre), radius, 1e-14);
        for (int k = 0; k < 1000; k++) {
            double point[2];
            outline_point(loop, k * outline_length(loop) / 1000, point);
            CHECK_NEAR(vector_distance(2, point, centre), radius, TOLERANCE);
        }
    }
}

static void test_overlaps_the_box(void)
{
    if (CHECK(contour("x > 0 && x < 0.3 && y < 0.6") && count == 1)) {
        CHECK_NEAR(area(loops), (0.3 + SPACING) * (0.6 + SPACING), 1e-11);
        CHECK(distance_to_vertex(loops, 0.3, 0.6) < 1e-11 && shortest_segment(loops) > SPACING / 2);
    }
    if (CHECK(contour("1") && count == 1))
        CHECK_NEAR(area(loops), (2 + 2 * SPACING) * (1 + 2 * SPACING), 1e-11);
    if (CHECK(contour("hypot(x - 1, y + 0.3) < 0.5") && count == 1))
        CHECK(distance_to_vertex(loops, 0.6, 0) < 1e-10 && distance_to_vertex(loops, 1.4, 0) < 1e-10);
    CHECK(contour("y > 3") && count == 0 && !loops);
}

/* A rhombus with angles of 53 and 127 degrees, and the hole of that shape. */
static void test_corners_at_any_angle(void)
{
    for (int n = 0; n < 60; n++) {
        const double c = cos(0.1 * n), s = sin(0.1 * n);
        const bool hole = n % 2;
        char *condition = text_format("abs((x-1)*cos(%d/10) + (y-0.5)*sin(%d/10)) + "
                                      "2*abs((y-0.5)*cos(%d/10) - (x-1)*sin(%d/10)) %c 0.4",
                                      n, n, n, n, hole ? '>' : '<');
        if (CHECK(contour(condition) && count == 1 + hole)) {
            CHECK_NEAR(area(&loops[hole]), hole ? -0.16 : 0.16, 1e-10);
            CHECK_NEAR(distance_to_vertex(&loops[hole], 1 + 0.4 * c, 0.5 + 0.4 * s), 0, 1e-10);
            CHECK(shortest_segment(&loops[hole]) > SPACING / 2);
        }
        free(condition);
    }
}

static void check_total_area(const char *condition, double exact, double tolerance)
{
    double sum = 0;
    CHECK(contour(condition));
    for (int n = 0; n < count; n++) {
        sum += area(&loops[n]);
        CHECK(shortest_segment(&loops[n]) > 5e-5 * SPACING);
    }
    CHECK_NEAR(sum, exact, tolerance);
}

/* What is thinner than the spacing may be missed: about a cell at a cusp, and five at this wedge's tip. */
static void test_thin_parts(void)
{
    const double cell = SPACING * SPACING;
    check_total_area("hypot(x - 0.7, y - 0.5) < 0.3 || hypot(x - 1.3, y - 0.5) < 0.3", 0.18 * M_PI, cell);
    check_total_area("hypot(x - 1, y - 0.3) < 0.3", 0.09 * M_PI, cell);
    check_total_area("x < 1.8 && y > 0.1 + 0.35*(x - 0.2) && y < 0.1 + 0.45*(x - 0.2)", 0.128, 5 * cell);
}

static void test_not_finite(void)
{
    CHECK(!contour("sqrt(x - 1)") && count == 0 && strstr(error.message, "fill is not finite"));
}

int main(void)
{
    static const Test tests[] = {{"a ring's circles are followed to the tolerance", test_ring},
                                 {"a region that reaches the box's edge overlaps it", test_overlaps_the_box},
                                 {"corners are sharp, however they are turned", test_corners_at_any_angle},
                                 {"cusps and thin wedges keep their area", test_thin_parts},
                                 {"a condition that is not finite is refused", test_not_finite}};
    return RUN_TESTS(tests);
}
