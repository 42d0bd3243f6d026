/* Tests of the mesh motion round floating hulls. The free surface stays level at zero, so the displaced
 * volume is known exactly. */
#include "remap_driver.h"

#define FLOATING_BODY "[boundary top]\ntype = surface\n[body b]\ndensity = 1\n"
#define POND "[mesh]\nbox = -1, 1, -1, 0\nsize = 0.15\n" FLOATING_BODY "centre = 0, 0\ncells = 48\n"

static const double RADIUS = 0.25;

static double segment_area(double y)
{
    return RADIUS * RADIUS * acos(y / RADIUS) - y * sqrt(RADIUS * RADIUS - y * y);
}

static double cap_volume(double y)
{
    return M_PI * (RADIUS - y) * (RADIUS - y) * (2 * RADIUS + y) / 3;
}

/* Moves the body down by `amplitude` and then as far up, while it translates sideways by `sway` and
 * rotates. Checks the displaced volume at every step, and returns the number of rebuilds. */
static int heave(const char *text, double tank_volume, double (*submerged_volume)(double), double amplitude,
                 double sway, double tolerance)
{
    RemapDriver driver;
    bool ok = driver_start(&driver, text);
    const Mesh *mesh = &driver.domain.mesh;
    for (int step = 1; ok && step <= 60; step++) {
        double centre[3] = {sway * step / 60};
        centre[mesh->dim - 1] = -amplitude * sin(2 * M_PI * step / 80);
        ok = driver_step(&driver, centre, (const double[]){0, 0, sway * step / 2}) &&
             CHECK_NEAR(tank_volume - mesh_volume(mesh), submerged_volume(centre[mesh->dim - 1]),
                        tolerance * submerged_volume(0));
    }
    driver_expect(&driver, ok);
    const int rebuilds = driver_rebuilds(&driver);
    driver_stop(&driver);
    return rebuilds;
}

static void disc(void)
{
    CHECK(heave(POND "shape = circle(0.25)\n", 2, segment_area, 0.2, 0.5, 1e-4) > 0);
    CHECK(heave(POND "shape = implicit(x^2 + y^2 - 0.0625)\n", 2, segment_area, 0.03, 0.05, 1e-5) == 0);
}

static void sphere(void)
{
    heave("[mesh]\nbox = 0, 1, -1, 0\nsize = 0.15\naxis = y\n" FLOATING_BODY
          "centre = 0, 0\ncells = 48\nshape = circle(0.25)\n",
          M_PI, cap_volume, 0.2, 0, 1e-4);
}

static void sphere_3d(void)
{
    heave("[mesh]\nbox = -0.6, 0.6, -0.6, 0.6, -0.6, 0\nsize = 0.6\n" FLOATING_BODY
          "centre = 0, 0, 0\ncells = 16\nshape = sphere(0.25)\n",
          0.864, cap_volume, 0.03, 0.02, 5e-3);
}

/* Any line through a square's centre halves it, so the displaced area is the same at every angle. */
static void log_rolls(void)
{
    RemapDriver driver;
    bool ok = driver_start(&driver, POND "shape = rectangle(0.5, 0.5)\n");
    for (int step = 1; ok && step <= 160; step++) {
        const double angle = M_PI / 2 * step / 80;
        ok = driver_step(&driver, ZERO_VECTOR, (const double[]){0, 0, angle}) &&
             CHECK_NEAR(mesh_volume(&driver.domain.mesh), 2 - 0.125, 1e-10);
    }
    driver_expect(&driver, ok);
    driver_stop(&driver);
}

static void topology_changes(void)
{
    static const char *const causes[] = {"the deck of 'b' floods at (", "'b' leaves the water at ("};
    static const char *const texts[] = {POND "shape = rectangle(0.5, 0.2)\n", POND "shape = circle(0.1)\n"};
    for (int k = 0; k < 4; k++) {
        RemapDriver driver;
        bool ok = driver_expect(&driver, driver_start(&driver, texts[k / 2]));
        int step = 0;
        while (ok && ++step < 30)
            ok = driver_step(&driver, (const double[3]){0, (k % 2 ? 0.007 : -0.007) * step}, ZERO_VECTOR);
        CHECK_NEAR(step, 14.5, 0.5);
        driver_error_has(&driver, causes[k % 2]);
        driver_stop(&driver);
    }
}

int main(void)
{
    static const Test tests[] = {
        {"a disc that heaves, sways and spins displaces its segment", disc},
        {"a sphere on the axis displaces its cap", sphere},
        {"a sphere in 3D displaces its cap", sphere_3d},
        {"the contact lines go round a rolling log's corners", log_rolls},
        {"a flooded deck and a body that leaves the water are named", topology_changes}};
    return RUN_TESTS(tests);
}
