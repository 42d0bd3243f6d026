/* Tests of the paper's wedge mesh, as its body translates and rotates. */
#include "case/shape_geometry.h"
#include "remap_driver.h"

#define WEDGES "[method]\nmesh = wedges\n"
#define BODY "[body b]\ndensity = 1\ncentre = 0.5, 0.5\ncells = 32\n"
#define SQUARE WEDGES "[mesh]\nbox = 0, 1, 0, 1\ncells = 12, 12\n" BODY

/* Rotates the body through a full turn while it moves round a closed path. The hull's nodes must stay on the
 * shape, and the mesh must fill the container except for the body's volume. */
static void check_full_rotation(const char *text, double volume, double tolerance)
{
    RemapDriver driver;
    bool ok = driver_expect(&driver, driver_start(&driver, text));
    const Mesh *mesh = &driver.domain.mesh;
    for (int step = 1; ok && step <= 17; step++) {
        const double angle = 2 * M_PI * step / 17, is_3d = mesh->dim == 3;
        const double centre[3] = {0.5 + 0.2 * sin(angle), 0.5 + 0.1 * sin(2 * angle), 0.5 * is_3d};
        ok =
            driver_expect(&driver, driver_step(&driver, centre, (const double[]){is_3d * angle, 0, angle})) &&
            CHECK_NEAR(1 - mesh_volume(mesh), volume, tolerance * volume);
        for (const Face *face = mesh->faces; ok && face < mesh->faces + mesh->face_count; face++) {
            double local[3], multiple = 0;
            pose_to_body(mesh->dim, driver_array(&driver, "body.pose"),
                         mesh_node(mesh, mesh_face_node(mesh, face, 1)), local);
            ok = domain_role(&driver.domain, face)->body == NO_BODY ||
                 (shape_ray_intersection(&driver.domain.setup->bodies->shape, mesh->dim, local, &multiple,
                                         &driver.error) &&
                  CHECK_NEAR(multiple, 1, 1e-12));
        }
    }
    CHECK(ok && driver_rebuilds(&driver) == 0);
    driver_stop(&driver);
}

static void smooth_shapes(void)
{
    check_full_rotation(SQUARE "shape = ellipse(0.05, 0.025)\n", M_PI * 0.05 * 0.025, 1e-4);
    check_full_rotation(SQUARE "shape = ellipse(0.1, 0.02)\n", M_PI * 0.1 * 0.02, 1e-2);
    check_full_rotation(SQUARE "shape = implicit(sqrt(x^2 + y^2) - 0.06 - 0.012*cos(3*atan2(y, x)))\n",
                        M_PI * (0.06 * 0.06 + 0.012 * 0.012 / 2), 1e-4);
}

/* The hull's nodes slide over the corners, so its faces cut them off and the tolerance is larger. */
static void diamonds(void)
{
    check_full_rotation(SQUARE "shape = polygon(0.08, 0, 0, 0.05, -0.08, 0, 0, -0.05)\n", 0.008, 1e-2);
    check_full_rotation(SQUARE "shape = implicit(abs(x)/0.08 + abs(y)/0.05 - 1)\n", 0.008, 1e-2);
}

static void six_wedges(void)
{
    check_full_rotation(
        WEDGES
        "[mesh]\nbox = 0, 1, 0, 1, 0, 1\ncells = 4, 4, 4\n[body b]\ndensity = 1\ncentre = 0.5, 0.5, 0.5\n"
        "cells = 16\nshape = ellipsoid(0.1, 0.07, 0.05)\n",
        4 * M_PI / 3 * 0.1 * 0.07 * 0.05, 2e-3);
}

static void on_an_axis(void)
{
    RemapDriver driver;
    if (driver_expect(&driver, driver_start(&driver, WEDGES
                                            "[mesh]\nbox = 0, 1, 0, 2\nsize = 0.2\naxis = y\nrefine = 1\n"
                                            "[body b]\ndensity = 1\ncentre = 0, 1\nshape = circle(0.2)\n") &&
                                   driver_step(&driver, (const double[]){0, 0.6, 0}, ZERO_VECTOR)))
        CHECK_NEAR(mesh_volume(&driver.domain.mesh), 2 * M_PI - 4 * M_PI / 3 * 0.008, 1e-6);
    driver_stop(&driver);
}

static void refusals(void)
{
    RemapDriver driver;
    CHECK(driver_start(&driver, SQUARE "shape = circle(0.05)\n") &&
          !driver_step(&driver, (const double[]){0.5, 0.91, 0}, ZERO_VECTOR) &&
          driver.error.status == STATUS_FAILED && driver_error_has(&driver, "'top'") &&
          driver_error_has(&driver, "mesh = rebuild"));
    driver_stop(&driver);
    CHECK(!driver_start(&driver, SQUARE "shape = circle(0.45)\n") &&
          driver.error.status == STATUS_BAD_INPUT && driver_error_has(&driver, "mesh = rebuild"));
    driver_stop(&driver);
    CHECK(!driver_start(&driver, SQUARE "shape = polygon(0.01, 0.01, 0.1, 0.01, 0.1, 0.1)\n") &&
          driver_error_has(&driver, "star-shaped"));
    driver_stop(&driver);
    CHECK(!driver_start(&driver, WEDGES "[mesh]\nbox = 0, 1, 0, 1\nsize = 0.1\n[body b]\ndensity = 1\n"
                                        "centre = 0.5, 0.5\nshape = circle(0.1)\ncells = 8000\n") &&
          driver_error_has(&driver, "8e+06 cells or more, and the limit is 4000000"));
    driver_stop(&driver);
}

int main(void)
{
    static const Test tests[] = {{"wedges fit smooth shapes at every angle", smooth_shapes},
                                 {"wedges fit a diamond, as a polygon and as a formula", diamonds},
                                 {"six wedges fit a tumbling ellipsoid", six_wedges},
                                 {"three wedges fit a sphere on the axis", on_an_axis},
                                 {"what the wedges cannot mesh is refused with the cure", refusals}};
    return RUN_TESTS(tests);
}
