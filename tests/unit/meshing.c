/* Tests of meshing round bodies: the meshes' areas and volumes against closed forms, and what remeshing
 * preserves. */
#include "meshing/meshing.h"
#include "base/text.h"
#include "base/vector.h"
#include "check.h"
#include "domain/domain.h"
#include "gmsh/size_field.h"
#include "mesh/geometry.h"
#include "mesh/quality.h"
#include "meshing/plane_remeshing.h"

#include <stdlib.h>
#include <string.h>

#define SQUARE "[mesh]\nbox = 0, 1, 0, 1\nsize = 0.1\n"
#define CUBE "[mesh]\nbox = 0, 1, 0, 1, 0, 1\nsize = 0.3\n"
#define SURFACE "[boundary top]\ntype = surface\n"

typedef struct {
    Frame frame;
    Domain domain;
} MeshedCase;

static bool expect(bool ok, const Error *error, const char *text)
{
    if (!ok)
        printf("# %s\n# %s\n", error->message, text);
    return CHECK(ok);
}

/* Binding the case to the mesh checks its names, its axis and its periodic partners. */
static bool mesh_case(MeshedCase *meshed, const char *text)
{
    *meshed = (MeshedCase){0};
    Error error;
    Case *setup = case_parse(text, &error);
    if (expect(setup && meshing_make(setup, &meshed->frame, &error), &error, text))
        return expect(domain_start(&meshed->domain, setup, &meshed->frame, &error), &error, text);
    case_free(setup);
    return false;
}

static void meshed_case_clear(MeshedCase *meshed)
{
    domain_clear(&meshed->domain);
    frame_clear(&meshed->frame);
}

static double volume_of(const char *text)
{
    MeshedCase meshed;
    const double volume = mesh_case(&meshed, text) ? mesh_volume(&meshed.domain.mesh) : NAN;
    meshed_case_clear(&meshed);
    return volume;
}

static int hull_faces(const Domain *domain)
{
    int count = 0;
    for (int f = 0; f < domain->mesh.face_count; f++)
        count += domain_role(domain, &domain->mesh.faces[f])->body != NO_BODY;
    return count;
}

static bool remesh(MeshedCase *meshed, const char *text)
{
    const Domain *domain = &meshed->domain;
    MeshedCase remeshed = {0};
    Error error;
    frame_put_text(&remeshed.frame, "case", text);
    const bool ok = remesh_plane(domain->setup, &domain->mesh, &meshed->frame, &remeshed.frame, &error) &&
                    domain_load(&remeshed.domain, &remeshed.frame, &error) &&
                    mesh_check_cells(&remeshed.domain.mesh, &error);
    if (ok)
        CHECK(strcmp(remeshed.domain.mesh.sides, domain->mesh.sides) == 0);
    meshed_case_clear(meshed);
    *meshed = remeshed;
    return expect(ok, &error, text);
}

static double uniform(double low, double high)
{
    return low + (high - low) * drand48();
}

static void each_shape_leaves_its_area(void)
{
    CHECK_NEAR(
        volume_of(SQUARE "[body a]\nshape = ellipse(0.3, 0.03)\ncentre = 0.5, 0.5\nangle = 1\ncells = 64\n"),
        1 - M_PI * 0.3 * 0.03, 1e-6);
    CHECK_NEAR(volume_of(SQUARE "[body a]\nshape = polygon(0,0, 0.4,0, 0.4,0.1, 0.1,0.1, 0.1,0.4, 0,0.4)\n"
                                "centre = 0.3, 0.2\nangle = 0.3\n"),
               1 - 0.07, 1e-12);
    CHECK_NEAR(volume_of(SQUARE "[body a]\nshape = implicit(hypot(x, y) - 0.2 - 0.05*cos(5*atan2(y, x)))\n"
                                "centre = 0.5, 0.5\ncells = 80\n"),
               1 - M_PI * (0.04 + 0.05 * 0.05 / 2), 1e-5);
    CHECK_NEAR(volume_of("[mesh]\nbox = 0, 1, 0, 1\ncells = 10, 10\nmap = x, y*(1 + x^2)\n"
                         "[body a]\nshape = rectangle(0.2, 0.1)\ncentre = 0.5, 0.5\n"),
               4.0 / 3 - 0.02, 1e-5);
}

static void refining_follows_the_true_hull(void)
{
    double errors[3];
    int cells[3] = {0};
    for (int refine = 0; refine < 3; refine++) {
        char *text = text_format(
            SQUARE "refine = %d\n[body a]\nshape = circle(0.2)\ncentre = 0.4, 0.5\ncells = 12\n", refine);
        MeshedCase meshed;
        errors[refine] =
            mesh_case(&meshed, text) ? mesh_volume(&meshed.domain.mesh) - (1 - M_PI * 0.04) : NAN;
        cells[refine] = meshed.domain.mesh.cell_count;
        CHECK(hull_faces(&meshed.domain) == 12 << refine);
        meshed_case_clear(&meshed);
        free(text);
    }
    CHECK(cells[1] == 4 * cells[0] && cells[2] == 16 * cells[0]);
    for (int k = 0; k < 2; k++)
        CHECK_NEAR(log2(errors[k] / errors[k + 1]), 4, 0.2);
}

static void bodies_cross_the_surface_and_the_axis(void)
{
    CHECK_NEAR(volume_of(SQUARE SURFACE "[body a]\nshape = circle(0.2)\ncentre = 0.5, 1.1\ncells = 64\n"),
               1 - 0.04 * (M_PI / 3 - sqrt(3) / 4), 1e-7);
    /* Two corners are on the waterline. */
    CHECK_NEAR(
        volume_of(SQUARE SURFACE "[body a]\nshape = rectangle(0.3, 0.3)\ncentre = 0.5, 1\nangle = pi/4\n"),
        1 - 0.045, 1e-9);
    /* A catamaran has two wetted hulls, with a surface between. */
    CHECK_NEAR(volume_of(SQUARE SURFACE
                         "[body a]\ncentre = 0.2, 0.9\n"
                         "shape = polygon(0,0, 0.1,0, 0.1,0.2, 0.5,0.2, 0.5,0, 0.6,0, 0.6,0.3, 0,0.3)\n"),
               1 - 0.02, 1e-9);
    CHECK_NEAR(
        volume_of(SQUARE "axis = y\n" SURFACE "[body a]\nshape = circle(0.2)\ncentre = 0, 1\ncells = 64\n"),
        M_PI * (1 - 2 * 0.008 / 3), 1e-7);
    /* A cone, drawn as the half that has an edge on the axis. */
    CHECK_NEAR(volume_of(SQUARE "axis = x\n[body a]\nshape = polygon(0,0, 0.3,0, 0,0.2)\ncentre = 0.3, 0\n"),
               M_PI * (1 - 0.04 * 0.1), 1e-9);
}

static void units_do_not_change_the_mesh(void)
{
    static const char format[] = "[parameters]\nu = %g\n[mesh]\nbox = 0, u, 0, 0.8*u\nsize = 0.05*u\n"
                                 "[body a]\nshape = circle(0.1*u)\ncentre = 0.5*u, 0.4*u\n";
    char *texts[2] = {text_format(format, 1.0), text_format(format, 1e-6)};
    MeshedCase meshed[2] = {0};
    if (mesh_case(&meshed[0], texts[0]) && mesh_case(&meshed[1], texts[1]) &&
        CHECK(meshed[0].domain.mesh.node_count == meshed[1].domain.mesh.node_count)) {
        const long size = 2L * meshed[0].domain.mesh.node_count;
        vector_add(size, -1e6, meshed[1].domain.mesh.nodes, meshed[0].domain.mesh.nodes);
        CHECK_NEAR(vector_largest(size, meshed[0].domain.mesh.nodes), 0, 1e-8);
    }
    for (int k = 0; k < 2; k++) {
        meshed_case_clear(&meshed[k]);
        free(texts[k]);
    }
}

/* The gaps range from one radius down to a fiftieth of a radius. */
static void narrow_gaps_are_meshed_and_remeshed(void)
{
    srand48(1);
    for (int trial = 0; trial < 12; trial++) {
        const double r = uniform(0.05, 0.1), floor = r * pow(50, -drand48()),
                     between = r * pow(50, -drand48());
        const double x = uniform(0.4, 0.6), slant = uniform(0.7, 2.4);
        char *text = text_format(
            SQUARE "%s[body a]\nshape = circle(%.17g)\ncentre = %.17g, %.17g\n"
                   "[body b]\nshape = circle(%.17g)\ncentre = %.17g, %.17g\ncells = %d\n",
            trial % 2 ? "[boundary left, right]\ntype = periodic\n" : SURFACE, r, x, r + floor, r,
            x + (2 * r + between) * cos(slant), r + floor + (2 * r + between) * sin(slant), 24 + 2 * trial);
        MeshedCase meshed;
        if (mesh_case(&meshed, text)) {
            const double area = mesh_volume(&meshed.domain.mesh);
            const int faces = hull_faces(&meshed.domain);
            CHECK_NEAR(area, 1 - 2 * M_PI * r * r, 1e-6);
            CHECK(mesh_quality(&meshed.domain.mesh).jacobian > 0.1);
            if (remesh(&meshed, text)) {
                CHECK_NEAR(mesh_volume(&meshed.domain.mesh), area, 1e-13);
                CHECK(hull_faces(&meshed.domain) == faces);
            }
        }
        meshed_case_clear(&meshed);
        free(text);
    }
}

/* The surface and the periodic sides start with odd counts of faces. */
static void remeshing_does_not_drift(void)
{
    static const char text[] =
        "[mesh]\nbox = 0, 1, 0, 1\ncells = 15, 13\nmap = x, y*(1 + y)/2*(1 + 0.1*sin(2*pi*x))\n" SURFACE
        "[boundary left, right]\ntype = periodic\n";
    MeshedCase meshed;
    bool ok = mesh_case(&meshed, text);
    const double area = ok ? mesh_volume(&meshed.domain.mesh) : NAN;
    int first = 0;
    for (int round = 0; ok && round < 4; round++) {
        ok = remesh(&meshed, text);
        first = first ? first : meshed.domain.mesh.cell_count;
    }
    if (ok) {
        CHECK_NEAR(mesh_volume(&meshed.domain.mesh), area, 1e-13);
        CHECK(meshed.domain.surface_count == 2 * 16 + 1);
        CHECK_NEAR(meshed.domain.mesh.cell_count, first, 0.1 * first);
        CHECK_NEAR(first, 15 * 13, 0.5 * 15 * 13);
    }
    meshed_case_clear(&meshed);
}

static void each_3d_shape_leaves_its_volume(void)
{
    CHECK_NEAR(volume_of(CUBE "[body a]\nshape = cuboid(0.3, 0.2, 0.1)\ncentre = 0.5, 0.5, 0.5\n"
                              "angle = 0.3, 0.2, 0.1\ncells = 12\n"),
               1 - 0.006, 1e-12);
    CHECK_NEAR(volume_of(CUBE "[boundary left, right, front, back]\ntype = periodic\n"
                              "[body a]\nshape = implicit((x/0.25)^2 + (y/0.1)^2 + (z/0.15)^2 - 1)\n"
                              "centre = 0.4, 0.5, 0.5\ncells = 16\n"),
               1 - 4 * M_PI / 3 * 0.25 * 0.1 * 0.15, 1e-5);
    CHECK_NEAR(volume_of(CUBE "[body a]\nshape = sphere(0.2)\ncentre = 0.5, 0.5, 0.22\ncells = 16\n"),
               1 - 4 * M_PI / 3 * 0.008, 1e-5);
    CHECK_NEAR(volume_of(CUBE SURFACE "[body a]\nshape = sphere(0.2)\ncentre = 0.5, 0.5, 1.05\n"),
               1 - M_PI * 0.15 * 0.15 * (0.2 - 0.05), 1e-5);
}

static void the_tree_finds_the_least_size(void)
{
    srand48(2);
    SizeField sizes = {.far = 0.1};
    for (int k = 0; k < 300; k++)
        size_field_add(&sizes, 3, (const double[]){drand48(), drand48(), drand48()}, uniform(0.01, 0.2),
                       uniform(0.1, 0.3));
    size_field_build_tree(&sizes);
    for (int k = 0; k < 300; k++) {
        const double x[3] = {uniform(-1, 2), drand48(), drand48()};
        double least = sizes.far;
        for (const SizeSource *source = sizes.sources; source < sizes.sources + sizes.count; source++)
            least = fmin(least, source->size + source->growth * vector_distance(3, x, source->x));
        CHECK_NEAR(size_field_at(&sizes, x), least, 1e-15);
    }
    size_field_free(&sizes);
}

int main(void)
{
    static const Test tests[] = {
        {"each shape leaves the box's area less its own", each_shape_leaves_its_area},
        {"refining quarters the cells and follows the true hull", refining_follows_the_true_hull},
        {"bodies cross the surface and the axis", bodies_cross_the_surface_and_the_axis},
        {"units do not change the mesh", units_do_not_change_the_mesh},
        {"narrow gaps are meshed, and remeshing keeps the hulls", narrow_gaps_are_meshed_and_remeshed},
        {"repeated remeshing keeps area, periodic partners and sizes", remeshing_does_not_drift},
        {"each 3D shape leaves the box's volume less its own", each_3d_shape_leaves_its_volume},
        {"the size field's k-d tree finds the least size", the_tree_finds_the_least_size}};
    return RUN_TESTS(tests);
}
