/* Tests of the projection on divergence-free fields with a lumped mass. */
#include "solve/lumped_projection.h"
#include "mesh/owned_mesh.h"
#include "meshing/box.h"
#include "remap_driver.h"

enum { LEVELS = 3 };

/* Two separate copies of a mesh, the second one shifted along the last coordinate. */
static Mesh doubled(const Mesh *mesh)
{
    const long size = (long)mesh->node_count * mesh->dim;
    const long entries = (long)mesh->cell_count * element_nodes(mesh->dim);
    Mesh both = {.dim = mesh->dim,
                 .node_count = 2 * mesh->node_count,
                 .cell_count = 2 * mesh->cell_count,
                 .face_count = 2 * mesh->face_count,
                 .nodes = NEW(double, 2 * size),
                 .cells = NEW(int, 2 * entries),
                 .faces = NEW(Face, 2 * mesh->face_count)};
    for (long k = 0; k < 2 * size; k++)
        both.nodes[k] = mesh->nodes[k % size] + (k >= size && k % mesh->dim == mesh->dim - 1 ? 2 : 0);
    for (long k = 0; k < 2 * entries; k++)
        both.cells[k] = mesh->cells[k % entries] + (k >= entries ? mesh->node_count : 0);
    for (int f = 0; f < both.face_count; f++) {
        both.faces[f] = mesh->faces[f % mesh->face_count];
        both.faces[f].cell += f >= mesh->face_count ? mesh->cell_count : 0;
    }
    return both;
}

/* The first piece has a free top and slip walls. The second has no free node on its boundary. */
static double *make_projectors(const Mesh *mesh)
{
    const long dim = mesh->dim;
    double *projectors = NEW(double, mesh->node_count *dim *dim);
    for (long j = 0; j < mesh->node_count * dim; j++)
        projectors[j * dim + j % dim] = 1;
    for (const Face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
        for (int k = 0; k < element_nodes(mesh->dim - 1); k++)
            for (long i = 0; i < dim; i++)
                if (face->cell >= mesh->cell_count / 2 || (i == face->face / 2 && face->face != 2 * dim - 1))
                    projectors[(mesh_face_node(mesh, face, k) * dim + i) * dim + i] = 0;
    return projectors;
}

/* Adds the integrals over a cell of div v and of 1, each times 1 and times the coordinates. */
static void integrate(const Mesh *mesh, int cell, const double *velocity, double moments[4], double volume[4])
{
    for (int q = 0; q < element_nodes(mesh->dim); q++) {
        Point point;
        double value[3], gradient[3][3], divergence = 0;
        cell_point(mesh, cell, &element_rule(mesh->dim)[q], &point);
        point_vector(mesh, &point, velocity, value);
        point_gradient(mesh, &point, velocity, gradient);
        for (int i = 0; i < mesh->dim; i++)
            divergence += gradient[i][i] + (mesh->axis != NO_AXIS && i == 0 ? value[0] / point.x[0] : 0);
        const double linear[4] = {1, point.x[0], point.x[1], point.x[2]};
        vector_add(4, point.measure * point.ring * divergence, linear, moments);
        vector_add(4, point.measure * point.ring, linear, volume);
    }
}

/* The divergence must be zero in the first piece, and its former mean in the second. */
static void check_divergence(const Mesh *mesh, const double *before, const double *after)
{
    double flux[4] = {0}, total[4] = {0}, worst = 0;
    for (int cell = mesh->cell_count / 2; cell < mesh->cell_count; cell++)
        integrate(mesh, cell, before, flux, total);
    CHECK(fabs(flux[0]) > 1e-3);
    for (int cell = 0; cell < mesh->cell_count; cell++) {
        double moments[4] = {0}, volume[4] = {0};
        integrate(mesh, cell, after, moments, volume);
        vector_add(4, cell < mesh->cell_count / 2 ? 0 : -flux[0] / total[0], volume, moments);
        worst = fmax(worst, vector_norm(4, moments) / fabs(volume[0]));
    }
    CHECK_NEAR(worst, 0, 1e-9);
}

/* The second level is sheared and stretched, and the third is inverted. */
static void check_levels(Mesh mesh)
{
    const long dim = mesh.dim, size = mesh.node_count * dim;
    double *projectors = make_projectors(&mesh), *nodes = NEW(double, LEVELS *size);
    double *before = NEW(double, LEVELS *size);
    for (long k = 0; k < size; k++) {
        const double *x = mesh_node(&mesh, (int)(k / dim));
        nodes[k] = mesh.nodes[k];
        nodes[size + k] = mesh.nodes[k] * (k % dim == dim - 1 ? 1 + 0.1 * x[0] : 1);
        nodes[2 * size + k] = mesh.nodes[k] * (k % dim == 1 ? -1 : 1);
        for (long level = 0; level < LEVELS; level++)
            before[level * size + k] = x[0] * sin(x[0] + 2 * x[1] + (double)(k % dim + level));
    }
    double *after = COPY(double, before, LEVELS *size);
    Error error;
    CHECK(lumped_projection(&mesh, NULL, projectors, LEVELS, nodes, after, &error));
    for (long level = 0; level < LEVELS; level++) {
        mesh.nodes = nodes + level * size;
        check_divergence(&mesh, before + level * size, after + level * size);
    }
    for (long k = 0; k < LEVELS * size; k++)
        CHECK(projectors[k % size * dim + k % dim] == 1 || after[k] == before[k]);
    vector_copy(LEVELS * size, after, before);
    CHECK(lumped_projection(&mesh, NULL, projectors, LEVELS, nodes, after, &error));
    CHECK_NEAR(vector_distance(LEVELS * size, before, after), 0, 1e-9);
    free(projectors);
    free(nodes);
    free(before);
    free(after);
}

static void check_case(const char *text, int axis)
{
    RemapDriver driver;
    if (driver_expect(&driver, driver_start(&driver, text))) {
        Mesh mesh = doubled(&driver.domain.mesh);
        mesh.axis = axis;
        check_levels(mesh);
        free(mesh.nodes);
        free(mesh.cells);
        free(mesh.faces);
    }
    driver_stop(&driver);
}

static const char *const CURVED = "[mesh]\nbox = 0, 1, 0, 1\ncells = 7, 5\nmap = x, y*(1 + 0.2*sin(3*x))\n";

static void projects_in_the_plane(void)
{
    check_case(CURVED, NO_AXIS);
    check_case("[mesh]\nbox = 0, 1, 0, 1\ncells = 1, 1\n", NO_AXIS);
}

static void projects_about_an_axis(void)
{
    check_case(CURVED, 1);
}

static void projects_in_space(void)
{
    check_case("[mesh]\nbox = 0, 1, 0, 1, 0, 1\ncells = 3, 2, 2\n", NO_AXIS);
}

/* The earlier level is the first one stretched, with one cell folded. v = (x, -y) is divergence-free there.
 */
static void folded_level_keeps_its_geometry(void)
{
    const MeshSection section = {.box_dim = 2, .box = {{0, 1}, {0, 1}}, .cells = {3, 3}, .axis = NO_AXIS};
    Mesh mesh;
    Error error;
    if (!CHECK(box_mesh(&section, 0, &mesh, &error)))
        return;
    const long size = 2L * mesh.node_count;
    double *nodes = NEW(double, 2 * size), *velocity = NEW(double, 2 * size),
           *projectors = NEW(double, 2 * size);
    for (long k = 0; k < size; k++) {
        nodes[k] = mesh.nodes[k];
        nodes[size + k] = mesh.nodes[k] * (k % 2 ? 1 : 1.2);
        projectors[2 * k + k % 2] = 1;
    }
    nodes[size + 2L * mesh_cell(&mesh, 4)[4]] += 0.25;
    Mesh earlier = mesh;
    earlier.nodes = nodes + size;
    CHECK(!mesh_check_cells(&earlier, &error));
    for (long k = 0; k < 2 * size; k++)
        velocity[k] = k % 2 ? -nodes[k] : nodes[k];
    double *before = COPY(double, velocity, 2 * size);
    CHECK(lumped_projection(&mesh, NULL, projectors, 2, nodes, velocity, &error));
    CHECK_NEAR(vector_distance(2 * size, before, velocity), 0, 1e-10);
    free(before);
    free(nodes);
    free(velocity);
    free(projectors);
    mesh_release(&mesh);
}

int main(void)
{
    static const Test tests[] = {
        {"a level with an inverted cell is projected on its own geometry", folded_level_keeps_its_geometry},
        {"an open and a closed piece in the plane", projects_in_the_plane},
        {"an open and a closed piece about an axis", projects_about_an_axis},
        {"an open and a closed piece in 3D", projects_in_space}};
    return RUN_TESTS(tests);
}
