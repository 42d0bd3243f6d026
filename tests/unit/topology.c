/* Tests of the rule for changes of topology, on seeded random shapes whose right result is known. */
#include "tracking/topology.h"
#include "base/list.h"
#include "case/sections.h"
#include "check.h"
#include "random.h"

enum { TRIALS = 20, DISC_POINTS = 96 };

static const double FINEST = 0.02;

static void add_polygon(Polygons *polygons, int count, const Vec2 *points)
{
    Polygon polygon = {0};
    for (int k = 0; k < count; k++)
        APPEND(polygon.points, polygon.count, points[k]);
    APPEND(polygons->list, polygons->count, polygon);
}

/* A rectangle about (x, y), which is turned about the origin. A negative height makes it clockwise. */
static void add_rectangle(Polygons *polygons, double x, double y, double width, double height, double angle)
{
    Vec2 corners[4];
    for (int k = 0; k < 4; k++) {
        const double a = x + (k == 1 || k == 2 ? width : -width) / 2, b = y + (k < 2 ? -height : height) / 2;
        corners[k] = (Vec2){a * cos(angle) - b * sin(angle), a * sin(angle) + b * cos(angle)};
    }
    add_polygon(polygons, 4, corners);
}

/* A negative radius makes it clockwise. */
static void add_disc(Polygons *polygons, double x, double y, double radius)
{
    Vec2 points[DISC_POINTS];
    for (int k = 0; k < DISC_POINTS; k++) {
        const double angle = 2 * M_PI * k / DISC_POINTS;
        points[k] = (Vec2){x + fabs(radius) * cos(angle), y + radius * sin(angle)};
    }
    add_polygon(polygons, DISC_POINTS, points);
}

static double total_area(const Polygons *polygons)
{
    double area = 0;
    for (int k = 0; k < polygons->count; k++)
        area += polygon_area(&polygons->list[k]);
    return area;
}

typedef struct {
    int rings;
    bool changed;
    double gain, cut; /* areas */
} RuleOutcome;

/* Applies the rule in the square |x|, |y| < 2, and clears the liquid. A second application must change
 * nothing. */
static RuleOutcome apply_rule(Polygons *liquid)
{
    const TopologyRule rule = {.finest = FINEST, .keep_wedges = true};
    LiquidShape shape = {.liquid = *liquid};
    NewTopology first, second;
    Error error;
    add_rectangle(&shape.solids, 0, 0, 4, 4, 0);
    CHECK(topology_apply(&shape, &rule, NO_AXIS, &first, &error));
    const RuleOutcome outcome = {first.boundary.count, first.changed,
                                 total_area(&first.boundary) - total_area(liquid), first.cut};
    shape.liquid = first.boundary;
    CHECK(topology_apply(&shape, &rule, NO_AXIS, &second, &error));
    CHECK(!second.changed);
    polygons_clear(&first.boundary);
    polygons_clear(&second.boundary);
    polygons_clear(&shape.solids);
    polygons_clear(liquid);
    return outcome;
}

static void resolved_shapes(void)
{
    for (int trial = 0; trial < TRIALS; trial++) {
        Polygons liquid = {0};
        add_rectangle(&liquid, 0, 0, 1, random_between(1.2, 9) * FINEST, random_between(0, M_PI));
        add_disc(&liquid, 1.2, 1.2, 0.4);
        add_disc(&liquid, 1.2, 1.2, -random_between(0.7, 15) * FINEST);
        const RuleOutcome outcome = apply_rule(&liquid);
        CHECK(!outcome.changed && outcome.rings == 3 && outcome.cut == 0);
        CHECK_NEAR(outcome.gain, 0, 1e-13);
    }
}

static void gaps(void)
{
    for (int trial = 0; trial < TRIALS; trial++) {
        const bool thin = trial % 2;
        const double gap = FINEST * (thin ? random_between(0.05, 0.9) : random_between(1.1, 3)),
                     angle = random_between(0, M_PI);
        Polygons liquid = {0};
        add_rectangle(&liquid, -0.25 - gap / 2, 0, 0.5, 1, angle);
        add_rectangle(&liquid, 0.25 + gap / 2, 0, 0.5, 1, angle);
        const RuleOutcome outcome = apply_rule(&liquid);
        CHECK(outcome.changed == thin && outcome.rings == (thin ? 1 : 2));
        CHECK_NEAR(outcome.gain, thin ? gap : 0, FINEST * FINEST);
    }
}

static void necks(void)
{
    for (int trial = 0; trial < TRIALS; trial++) {
        const bool thin = trial % 2;
        const double neck = FINEST * (thin ? random_between(0.05, 0.9) : random_between(1.1, 3)),
                     angle = random_between(0, M_PI);
        Polygons liquid = {0};
        add_rectangle(&liquid, -0.75, 0, 0.5, 1, angle);
        add_rectangle(&liquid, 0.75, 0, 0.5, 1, angle);
        add_rectangle(&liquid, 0, 0, 1.2, neck, angle);
        const RuleOutcome outcome = apply_rule(&liquid);
        CHECK(outcome.rings == (thin ? 2 : 1));
        /* The neck overlaps each block by 0.1. */
        CHECK_NEAR(outcome.gain, -(thin ? 1.2 : 0.2) * neck, FINEST * FINEST);
        CHECK_NEAR(outcome.cut, -outcome.gain, 1e-12);
    }
}

static void specks(void)
{
    for (int trial = 0; trial < TRIALS; trial++) {
        const double drop = random_between(0.1, 0.45) * FINEST, bubble = random_between(0.1, 0.45) * FINEST;
        Polygons liquid = {0};
        add_disc(&liquid, 0, 0, 0.5);
        add_disc(&liquid, random_between(-0.3, 0.3), 0, -bubble);
        add_disc(&liquid, 1, random_between(-1, 1), drop);
        const RuleOutcome outcome = apply_rule(&liquid);
        CHECK(outcome.changed && outcome.rings == 1);
        CHECK_NEAR(outcome.gain, M_PI * (bubble * bubble - drop * drop), 1e-3 * FINEST * FINEST);
    }
}

static void overlap_with_a_solid(void)
{
    for (int trial = 0; trial < TRIALS; trial++) {
        const double depth = random_between(0.001, 0.3);
        Polygons liquid = {0};
        add_rectangle(&liquid, random_between(-1, 1), -1.5 - depth, 1, 1, 0);
        const RuleOutcome outcome = apply_rule(&liquid);
        CHECK(outcome.changed && outcome.rings == 1);
        CHECK_NEAR(outcome.gain, -depth, 1e-12);
        CHECK_NEAR(outcome.cut, depth, 1e-12);
    }
}

static void covered_body(void)
{
    const TopologyRule rule = {.finest = FINEST, .keep_wedges = true};
    LiquidShape shape = {0};
    NewTopology result;
    Error error;
    add_rectangle(&shape.solids, 0, 0, 4, 4, 0);
    add_disc(&shape.solids, 0, 0, -0.3);
    add_rectangle(&shape.liquid, 0, 0, 4, 4, 0);
    CHECK(topology_apply(&shape, &rule, NO_AXIS, &result, &error));
    CHECK(result.changed && result.boundary.count == 2);
    CHECK_NEAR(result.cut, 0, 1e-12);
    polygons_clear(&result.boundary);
    polygons_clear(&shape.solids);
    polygons_clear(&shape.liquid);
}

int main(void)
{
    static const Test tests[] = {
        {"a sheet, a drop and a bubble that are resolved stay as they are", resolved_shapes},
        {"a gap is closed just if it is thinner than the finest scale", gaps},
        {"a neck is cut just if it is thinner than the finest scale, and its volume is counted", necks},
        {"a body that the liquid closes over is not counted as volume that was cut", covered_body},
        {"a drop and a bubble below the finest scale vanish", specks},
        {"liquid that overlaps a solid is removed, and counted", overlap_with_a_solid}};
    return RUN_TESTS(tests);
}
