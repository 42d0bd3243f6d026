/* Tests of the mesh motion, and of the transfer of the solution to a rebuilt mesh. */
#include "remap_driver.h"

#define TANK "[mesh]\nbox = 0, 1, 0, 1\nsize = 0.1\n"
#define PEBBLE "[body b]\ndensity = 1\nshape = ellipse(0.1, 0.05)\ncentre = 0.5, 0.5\ncells = 24\n"
#define BOX_3D "[mesh]\nbox = -2, 2, -2, 2, -2, 2\nsize = 4\n"
#define CUBIC_BODY "[body b]\ndensity = 1\nshape = cuboid(1, 1, 1)\ncells = 8\n[time]\nstep = 1\nend = 9\n"
#define PERIODIC "[boundary left, right]\ntype = periodic\n"
#define SURFACE "[boundary top]\ntype = surface\n"

static void set_wave(RemapDriver *driver, double mean, double amplitude)
{
    const Domain *domain = &driver->domain;
    for (int s = 0; s < domain->surface_count; s++)
        driver_array(driver, "surface.height")[s] =
            mean + amplitude * cos(M_PI * mesh_node(&domain->mesh, domain->surface_nodes[s])[0]);
}

/* Checks that hull nodes are fixed in the body's axes, wall nodes stay on their walls, and surface nodes
 * are at their heights. */
static void check_boundary(const RemapDriver *driver)
{
    const Domain *domain = &driver->domain;
    const Mesh *mesh = &domain->mesh;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int k = 0; k < 3; k++) {
            const int node = mesh_face_node(mesh, face, k);
            const double *now = mesh_node(mesh, node),
                         *reference = driver_array(driver, "remap.nodes") + 2L * node;
            double was[2], is[2];
            pose_to_body(2, driver_array(driver, "remap.pose"), reference, was);
            pose_to_body(2, driver_array(driver, "body.pose"), now, is);
            if (domain_role(domain, face)->body != NO_BODY)
                CHECK_NEAR(vector_distance(2, was, is), 0, 1e-14);
            else if (domain->surface_index[node] >= 0)
                CHECK(now[1] == driver_array(driver, "surface.height")[domain->surface_index[node]]);
            else
                CHECK_NEAR(now[0] * (1 - now[0]) * now[1], 0, 1e-14);
        }
}

static void motion_is_path_independent(void)
{
    RemapDriver direct, detour;
    const double centre[3] = {0.53, 0.46}, rotation[3] = {0, 0, 0.2};
    bool ok = driver_expect(&direct, driver_start(&direct, TANK SURFACE PEBBLE));
    ok &= driver_start(&detour, TANK SURFACE PEBBLE) &&
          driver_step(&detour, (const double[3]){0.48, 0.52}, ZERO_VECTOR);
    if (CHECK(ok)) {
        set_wave(&direct, 1, 0.05);
        set_wave(&detour, 1, 0.05);
        driver_expect(&direct,
                      driver_step(&direct, centre, rotation) && driver_step(&detour, centre, rotation));
        check_boundary(&direct);
        const long size = 2L * direct.domain.mesh.node_count;
        CHECK(driver_rebuilds(&direct) == 0 &&
              vector_distance(size, direct.domain.mesh.nodes, detour.domain.mesh.nodes) == 0);
        const double *past = driver_array(&detour, "mesh.nodes.past");
        for (long i = 0; i < size; i++)
            CHECK_NEAR(driver_array(&detour, "mesh.velocity")[i],
                       1.5 * detour.domain.mesh.nodes[i] - 2 * past[i] + 0.5 * past[size + i], 1e-14);
    }
    driver_stop(&direct);
    driver_stop(&detour);
}

static void climbs_a_sloping_wall(void)
{
    RemapDriver driver;
    if (driver_expect(
            &driver,
            driver_start(&driver, "[mesh]\nbox = 0, 1, 0, 1\ncells = 6, 6\nmap = x*(1 + y), y\n" SURFACE))) {
        set_wave(&driver, 1.2, 0);
        driver_expect(&driver, driver_step(&driver, ZERO_VECTOR, ZERO_VECTOR));
        CHECK_NEAR(mesh_volume(&driver.domain.mesh), 1.2 + 1.2 * 1.2 / 2, 1e-12);
    }
    driver_stop(&driver);
}

static void travels_along_a_period(void)
{
    RemapDriver driver;
    bool ok = driver_start(&driver, TANK PERIODIC PEBBLE);
    for (int step = 1; ok && step <= 4; step++)
        ok = driver_step(&driver, (const double[3]){0.5 + 0.7 * step, 0.5}, ZERO_VECTOR);
    CHECK(driver_expect(&driver, ok) && driver_rebuilds(&driver) == 0);
    driver_stop(&driver);
}

/* A divergence-free velocity. With no eddies it is linear, so every mesh represents it exactly. */
static void flow(const double *x, double time, double eddy_amplitude, double velocity[2])
{
    velocity[0] = time + x[0] + 2 * x[1] + eddy_amplitude * sin(5 * x[0]) * cos(5 * x[1]);
    velocity[1] = time * x[0] - x[1] - eddy_amplitude * cos(5 * x[0]) * sin(5 * x[1]);
}

static double largest_cell_flux(const Mesh *mesh, const double *velocity)
{
    double largest = 0;
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        double flux = 0, gradient[3][3];
        for (int q = 0; q < 9; q++) {
            Point point;
            cell_point(mesh, cell, &element_rule(2)[q], &point);
            point_gradient(mesh, &point, velocity, gradient);
            flux += point.measure * (gradient[0][0] + gradient[1][1]);
        }
        largest = fmax(largest, fabs(flux));
    }
    return largest;
}

static void check_past(const RemapDriver *driver, double eddy_amplitude, double tolerance)
{
    Mesh mesh = driver->domain.mesh;
    for (long level = 0; level < 2; level++) {
        mesh.nodes = driver_array(driver, "mesh.nodes.past") + level * 2 * mesh.node_count;
        const double *velocity = driver_array(driver, "velocity.past") + level * 2 * mesh.node_count;
        double worst = 0, wanted[2];
        for (int n = 0; n < mesh.node_count; n++) {
            flow(mesh_node(&mesh, n), driver_array(driver, "time.past")[level], eddy_amplitude, wanted);
            worst = fmax(worst, vector_distance(2, wanted, velocity + 2L * n));
        }
        CHECK_NEAR(worst, 0, tolerance);
        CHECK_NEAR(largest_cell_flux(&mesh, velocity), 0, 1e-7);
    }
}

static void check_transfer(double eddy_amplitude, double tolerance)
{
    RemapDriver driver;
    bool ok = driver_start(&driver, TANK SURFACE PEBBLE);
    const Mesh *mesh = &driver.domain.mesh;
    const double volume = ok ? mesh_volume(mesh) : 0;
    for (int step = 1; ok && step <= 30; step++) {
        const int before = driver_rebuilds(&driver);
        ok = driver_step(&driver, (const double[3]){0.5, 0.5 - 0.012 * step},
                         (const double[]){0, 0, 0.1 * step});
        if (ok && driver_rebuilds(&driver) > before) {
            check_past(&driver, eddy_amplitude, tolerance);
            check_boundary(&driver);
            CHECK_NEAR(mesh_volume(mesh), volume, 1e-12);
        }
        for (int n = 0; ok && n < mesh->node_count; n++)
            flow(mesh_node(mesh, n), step, eddy_amplitude, driver_array(&driver, "velocity") + 2L * n);
    }
    CHECK(driver_expect(&driver, ok) && driver_rebuilds(&driver) >= 2 && driver_rebuilds(&driver) <= 10);
    driver_stop(&driver);
}

static void transfers_a_linear_flow(void)
{
    check_transfer(0, 1e-7);
}

/* The error of quadratic interpolation of a wave is (k h)^3 / (72 sqrt 3), and a distorted cell has up to
 * twice its original size. */
static void transfers_eddies(void)
{
    check_transfer(1, pow(5 * sqrt(2) * 0.2, 3) / (72 * sqrt(3)));
}

static void names_the_collision(void)
{
    static const char *const causes[] = {"has reached a wall", "breaks through the surface"};
    for (int up = 0; up < 2; up++) {
        RemapDriver driver;
        bool ok = driver_expect(&driver, driver_start(&driver, TANK SURFACE PEBBLE));
        int step = 0;
        while (ok && ++step < 30)
            ok = driver_step(&driver, (const double[3]){0.5, 0.5 + (up ? 0.02 : -0.02) * step}, ZERO_VECTOR);
        CHECK(step >= 22 && step <= 23 && driver.error.status == STATUS_FAILED);
        driver_error_has(&driver, causes[up]);
        driver_stop(&driver);
    }
}

/* Meshes the case `meshed`, and rotates its body under the case `run`. Checks that this fails with
 * `words`, and without a rebuild. */
static void rotate_until_failure(const char *meshed, const char *run, const char *words)
{
    RemapDriver driver;
    bool ok = driver_expect(&driver, driver_start(&driver, meshed));
    frame_put_text(&driver.frame, "case", run);
    for (int step = 1; ok && step <= 9; step++)
        ok = driver_step(&driver, ZERO_VECTOR, (const double[]){0.3 * step, 0, 0});
    CHECK(!ok && driver_rebuilds(&driver) == 0 && driver_error_has(&driver, words));
    driver_stop(&driver);
}

static void says_when_no_rebuild_is_possible(void)
{
    rotate_until_failure(BOX_3D CUBIC_BODY PERIODIC, BOX_3D CUBIC_BODY PERIODIC,
                         "no periodic sides can be rebuilt");
}

static void keeps_the_users_container(void)
{
    rotate_until_failure(BOX_3D CUBIC_BODY, "[mesh]\nbox = -3, 3, -2, 2, -2, 2\nsize = 4\n" CUBIC_BODY,
                         "is not on the case's `box`");
}

int main(void)
{
    static const Test tests[] = {
        {"the mesh follows the body and the surface, independently of their path",
         motion_is_path_independent},
        {"the contact line climbs a sloping wall", climbs_a_sloping_wall},
        {"the mesh translates with a body in a periodic direction", travels_along_a_period},
        {"a rebuild transfers a linear flow exactly, at every time level", transfers_a_linear_flow},
        {"a rebuild leaves eddies free of divergence", transfers_eddies},
        {"a body that meets a wall or the surface is named", names_the_collision},
        {"a mesh that cannot be rebuilt is not blamed on the step", says_when_no_rebuild_is_possible},
        {"a rebuild in 3D never puts the case's box in place of another container",
         keeps_the_users_container}};
    return RUN_TESTS(tests);
}
