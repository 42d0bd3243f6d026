/* Tests of point location in curved meshes, and of the measures of a cell's quality. */
#include "mesh/locate.h"
#include "mesh/quality.h"
#include "remap_driver.h"

static void round_trips(const char *text)
{
    RemapDriver driver;
    if (driver_expect(&driver, driver_start(&driver, text))) {
        const Mesh *mesh = &driver.domain.mesh;
        Locator *locator = locator_new(mesh);
        for (int cell = 0; cell < mesh->cell_count; cell++) {
            const double place[3] = {0.99 * sin(cell), 0.99 * cos(3 * cell),
                                     mesh->dim == 3 ? 0.99 * sin(7 * cell) : 0};
            Basis basis;
            Point point;
            Location found;
            element_basis(mesh->dim, place, &basis);
            cell_point(mesh, cell, &basis, &point);
            CHECK(locator_holds(locator, point.x, &found) && found.cell == cell);
            CHECK_NEAR(vector_distance(3, found.place, place), 0, 1e-10);
        }
        const double below[3] = {1.3, -0.25, 0.5};
        Location found;
        CHECK(!locator_holds(locator, below, &found));
        CHECK_NEAR(locator_find(locator, below).outside, 0.25, 1e-9);
        locator_free(locator);
    }
    driver_stop(&driver);
}

static void finds_points(void)
{
    round_trips("[mesh]\nbox = 1, 2, 0, 3\ncells = 4, 9\nmap = x*cos(y), x*sin(y)\n");
    round_trips("[mesh]\nbox = 1, 2, 0, 3, 0, 1\ncells = 3, 5, 2\nmap = x*cos(y), x*sin(y), z*x\n");
}

static void measures_a_parallelogram(void)
{
    RemapDriver driver;
    if (driver_expect(&driver,
                      driver_start(&driver, "[mesh]\nbox = 0, 1, 0, 1\ncells = 2, 1\nmap = x + y, y\n"))) {
        const Quality quality = mesh_quality(&driver.domain.mesh);
        CHECK_NEAR(quality.jacobian, sqrt(0.5), 1e-12);
        CHECK_NEAR(quality.skew, M_PI / 4, 1e-12);
        CHECK_NEAR(quality.aspect, 2 * sqrt(2), 1e-12);
        CHECK_NEAR(quality.volume, 0.5, 1e-12);
    }
    driver_stop(&driver);
}

int main(void)
{
    static const Test tests[] = {{"points are found in curved cells, and outside them", finds_points},
                                 {"a parallelogram's quality", measures_a_parallelogram}};
    return RUN_TESTS(tests);
}
