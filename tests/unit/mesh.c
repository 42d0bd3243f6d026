/* Tests of the calculus, point location and quality measures of lib/mesh, on one curved cell: [0, 2]^dim with
 * its last coordinate multiplied by 1 + x (2 - x) / 4. */
#include "base/vector.h"
#include "check.h"
#include "mesh/geometry.h"
#include "mesh/locate.h"
#include "mesh/quality.h"

#include <stdlib.h>
#include <string.h>

static Error error;

static Mesh curved_cell(int dim)
{
    static double nodes[3 * MOST_CELL_NODES];
    static int cell[MOST_CELL_NODES];
    static Face faces[6];
    const Mesh mesh = {.dim = dim,
                       .axis = NO_AXIS,
                       .node_count = element_nodes(dim),
                       .cell_count = 1,
                       .face_count = 2 * dim,
                       .side_count = 2,
                       .nodes = nodes,
                       .cells = cell,
                       .faces = faces,
                       .sides = "inlet\t1\nwalls\t2\n"};
    for (int n = 0; n < mesh.node_count; n++) {
        double *x = mesh_node(&mesh, cell[n] = n);
        for (int i = 0; i < dim; i++)
            x[i] = n / element_nodes(i) % 3; /* NOLINT(bugprone-integer-division): a digit of n in base 3 */
        x[dim - 1] *= 1 + x[0] * (2 - x[0]) / 4;
    }
    for (int face = 0; face < mesh.face_count; face++)
        faces[face] = (Face){0, face, face > 0};
    return mesh;
}

/* The flux of x through the boundary is dim times the volume. Pappus's theorem gives the volume of
 * revolution. */
static void test_measures(void)
{
    for (int dim = 2; dim <= 3; dim++) {
        const Mesh mesh = curved_cell(dim);
        double flux = 0;
        for (int face = 0; face < mesh.face_count; face++)
            for (int q = 0; q < element_nodes(dim - 1); q++) {
                Point point;
                face_point(&mesh, &mesh.faces[face], q, &point);
                flux += point.measure * vector_dot(dim, point.x, point.normal);
            }
        CHECK_NEAR(mesh_volume(&mesh), 14.0 / 3 * (dim - 1), 1e-13);
        CHECK_NEAR(flux, dim * 14.0 / 3 * (dim - 1), 1e-13);
    }
    Mesh ring = curved_cell(2);
    ring.axis = 1;
    CHECK_NEAR(mesh_volume(&ring), 2 * M_PI * 14 / 3, 1e-13);
}

static void test_gradient_and_location(void)
{
    srand48(1);
    for (int dim = 2; dim <= 3; dim++) {
        const Mesh mesh = curved_cell(dim);
        Locator *locator = locator_new(&mesh);
        Location location;
        for (int trial = 0; trial < 50; trial++) {
            const double place[] = {2 * drand48() - 1, 2 * drand48() - 1, 2 * drand48() - 1};
            Basis basis;
            Point point;
            double gradient[3][3];
            element_basis(dim, place, &basis);
            cell_point(&mesh, 0, &basis, &point);
            point_gradient(&mesh, &point, mesh.nodes, gradient);
            for (int i = 0; i < dim * dim; i++)
                CHECK_NEAR(gradient[i / dim][i % dim], i / dim == i % dim, 1e-14);
            CHECK(locator_holds(locator, point.x, &location) &&
                  vector_distance(dim, location.place, place) < 1e-10);
        }
        CHECK(!locator_holds(locator, (double[]){0.01, dim == 2 ? 2.2 : 1, 2.2}, &location));
        CHECK_NEAR(locator_find(locator, (double[]){-0.5, 1, 1}).outside, 0.5, 1e-9);
        locator_free(locator);
    }
}

static void test_quality(void)
{
    const Mesh mesh = curved_cell(2);
    CHECK(mesh_check_cells(&mesh, &error));
    CHECK_NEAR(mesh_quality(&mesh).skew, M_PI / 4, 1e-14);
    CHECK_NEAR(mesh_quality(&mesh).jacobian, M_SQRT1_2, 1e-14);
    mesh_node(&mesh, 8)[1] = -1;
    CHECK(!mesh_check_cells(&mesh, &error) && error.status == STATUS_FAILED);
    CHECK(mesh_quality(&mesh).jacobian <= 0);
}

static void test_view(void)
{
    const Mesh mesh = curved_cell(3);
    Frame frame = {0};
    Mesh view = {0};
    mesh_store(&mesh, &frame);
    if (CHECK(mesh_view(&view, &frame, &error))) {
        CHECK(view.dim == 3 && view.face_count == 6 && view.side_count == 2);
        CHECK(mesh_side_has_label(&view, 1, "2") && !mesh_side_has_label(&view, 1, "wall"));
        CHECK(!mesh_require_label(&view, "outlet", &error) && strstr(error.message, "walls"));
        view.cells[5] = view.node_count;
        CHECK(!mesh_view(&view, &frame, &error) && error.status == STATUS_BAD_INPUT);
    }
    frame_clear(&frame);
}

int main(void)
{
    static const Test tests[] = {{"volumes and normals of a curved cell", test_measures},
                                 {"gradients, and finding a point again", test_gradient_and_location},
                                 {"quality, and an inverted cell", test_quality},
                                 {"a frame's mesh is checked", test_view}};
    return RUN_TESTS(tests);
}
