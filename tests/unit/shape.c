/* Seeded property tests of the geometry of every kind of shape, and of the projection on a quadratic face. */
#include "base/memory.h"
#include "base/text.h"
#include "base/vector.h"
#include "case/shape_geometry.h"
#include "case/shape_read.h"
#include "check.h"
#include "mesh/face_projection.h"
#include "mesh/geometry.h"
#include "mesh/outline.h"
#include "meshing/meshing.h"

#include <string.h>

typedef struct {
    const char *text; /* NULL for the cylinder below */
    int dim;
    int trials;       /* how many random points are tried */
    double tolerance; /* of a distance; every example is of about unit size */
    double volume;
    double second_xx;        /* the integral of x^2 */
    double moment_tolerance; /* relative; the default quadrature does not know where the edges are */
} ShapeExample;

/* Every name of every registered kind needs a row. */
static const ShapeExample examples[] = {
    {"circle(0.7)", 2, 200, 1e-13, M_PI * 0.49, M_PI * 0.49 * 0.49 / 4, 1e-12},
    {"ellipse(1, 0.05)", 2, 200, 1e-13, M_PI * 0.05, M_PI * 0.05 / 4, 1e-12},
    {"sphere(0.5)", 3, 100, 1e-13, M_PI / 6, M_PI / 120, 1e-8},
    {"ellipsoid(1, 0.25, 0.5)", 3, 200, 1e-13, M_PI / 6, M_PI / 30, 1e-8},
    {"ellipsoid(1, 0.5, 0.5)", 3, 100, 1e-13, M_PI / 3, M_PI / 15, 1e-8},
    {"rectangle(2, 0.5)", 2, 200, 1e-13, 1, 1.0 / 3, 1e-12},
    {"polygon(-1,-1, 1,-1, 1,1, 0.5,1, 0.5,-0.5, -0.5,-0.5, -0.5,1, -1,1)", 2, 400, 1e-13, 2.5, 29.0 / 24,
     1e-12},
    {"polygon(0,1, 0.1,-1, -0.1,-1)", 2, 200, 1e-13, 0.2, 1.0 / 3000, 1e-12},
    {"cuboid(2, 1, 0.5)", 3, 200, 1e-13, 1, 1.0 / 3, 1e-12},
    {"implicit(hypot(x, y) - 0.8 - 0.2*cos(5*atan2(y, x)))", 2, 24, 1e-9, M_PI * 0.66, M_PI * 0.487 / 4,
     1e-9},
    {"implicit(abs(x) + 2*abs(y) - 1)", 2, 24, 1e-9, 1, 1.0 / 6, 1e-8},
    {"implicit(x^2 + 16*y^2 + 4*z^2 - 1)", 3, 3, 1e-9, M_PI / 6, M_PI / 30, 1e-4},
    {"implicit(max(abs(x), abs(y), abs(z)) - 0.5)", 3, 3, 1e-9, 1, 1.0 / 12, 1e-12},
    {NULL, 3, 100, 1e-13, M_PI / 4, M_PI / 64, 1e-3},
};

/* A cylinder of unit diameter and length. It has only what a kind must have, so it tests the defaults. */
static bool cylinder_closest_point(const Shape *shape, int dim, const double x[3], ClosestPoint *closest,
                                   Error *error)
{
    (void)shape;
    (void)dim;
    (void)error;
    const double azimuth = atan2(x[1], x[0]), beyond[2] = {hypot(x[0], x[1]) - 0.5, fabs(x[2]) - 0.5};
    const bool off_edge = beyond[0] > 0 && beyond[1] > 0;
    closest->distance = off_edge ? vector_norm(2, beyond) : fmax(beyond[0], beyond[1]);
    const double radial = off_edge ? beyond[0] / closest->distance : beyond[0] > beyond[1];
    const double axial = off_edge ? beyond[1] / closest->distance : 1 - radial;
    vector_copy(3, (double[]){radial * cos(azimuth), radial * sin(azimuth), copysign(axial, x[2])},
                closest->normal);
    vector_copy(3, x, closest->point);
    vector_add(3, -closest->distance, closest->normal, closest->point);
    return true;
}

static const ShapeType cylinder_type = {
    .kind = SHAPE_OTHER, .primitive = PRIMITIVE_CYLINDER, .closest_point = cylinder_closest_point};
static const Shape cylinder = {.kind = SHAPE_OTHER, .dim = 3, .type = &cylinder_type};

static Error failure;

static double uniform(double low, double high)
{
    return low + (high - low) * drand48();
}

static Shape shape_from(const char *text)
{
    Shape shape = {0};
    if (!CHECK(shape_read(&shape, text, &(Parameters){0}, "shape", &failure)))
        printf("# %s\n", failure.message);
    return shape;
}

static void for_each_example(void (*test)(const ShapeExample *example, const Shape *shape))
{
    srand48(1);
    for (const ShapeExample *example = examples; example < examples + COUNT_OF(examples); example++) {
        const int before = check_failures;
        Shape shape = example->text ? shape_from(example->text) : cylinder;
        test(example, &shape);
        shape_clear(&shape);
        if (check_failures > before)
            printf("# in %s\n", example->text ? example->text : "the cylinder");
    }
}

static ClosestPoint closest_to(const Shape *shape, int dim, const double *x)
{
    ClosestPoint closest;
    CHECK(shape_closest_point(shape, dim, x, &closest, &failure));
    return closest;
}

/* Points that are near the centre, near the boundary and far outside. If `special`, some coordinates are
 * zero, which puts the point on a plane of symmetry or on the medial axis. */
static void random_point(int dim, int trial, bool special, double x[3])
{
    const double size = (const double[]){1, 0.3, 3}[trial % 3];
    for (int i = 0; i < 3; i++)
        x[i] = i >= dim || (special && drand48() < 0.25) ? 0 : uniform(-size, size);
}

static void every_registered_name_has_an_example(void)
{
    for (const ShapeType *const *type = shape_types; *type; type++)
        for (const ShapeName *name = (*type)->names; name->name; name++) {
            const size_t length = strlen(name->name);
            bool found = false;
            for (int k = 0; k < COUNT_OF(examples); k++)
                found |= examples[k].text && strncmp(examples[k].text, name->name, length) == 0 &&
                         examples[k].text[length] == '(';
            if (!CHECK(found))
                printf("# %s\n", name->name);
        }
    CHECK(strcmp(shape_name_list(2, false).text, "circle, ellipse, rectangle, polygon or implicit") == 0);
    CHECK(strcmp(shape_name_list(3, true).text, "sphere, ellipsoid or cuboid") == 0);
}

enum { SAMPLES = 2000 };

/* Returns [SAMPLES][3] points of the boundary: from the outline in 2D, and from random rays in 3D. */
static double *sample_boundary(const Shape *shape, int dim)
{
    double *samples = NEW(double, 3 * SAMPLES);
    Outline outline = {0};
    CHECK(dim == 3 || outline_of_shape(&outline, shape, &failure));
    for (long k = 0; k < SAMPLES; k++) {
        double *point = samples + 3 * k, multiple = 1;
        if (dim == 2)
            outline_point(&outline, outline_length(&outline) * (double)k / SAMPLES, point);
        else
            random_point(3, 0, false, point);
        CHECK(dim == 2 || shape_ray_intersection(shape, 3, point, &multiple, &failure));
        vector_scale(3, multiple, point);
    }
    outline_clear(&outline);
    return samples;
}

/* A 2D shape need not be star-shaped, so its rays are cast at its outline. */
static void check_closest_points(const ShapeExample *example, const Shape *shape)
{
    const int dim = example->dim;
    double *samples = sample_boundary(shape, dim);
    Outline outline = {0};
    CHECK(dim == 3 || outline_of_shape(&outline, shape, &failure));
    for (int trial = 0; trial < example->trials; trial++) {
        double x[3], least = INFINITY, multiple = INFINITY;
        random_point(dim, trial, true, x);
        const ClosestPoint closest = closest_to(shape, dim, x);
        for (long k = 0; k < SAMPLES; k++)
            least = fmin(least, vector_distance(3, x, samples + 3 * k));
        CHECK(fabs(closest.distance) <= least + (dim == 2 ? 1e-8 : example->tolerance));
        CHECK_NEAR(vector_norm(3, closest.normal), 1, 1e-14);
        for (int i = 0; i < 3; i++)
            CHECK_NEAR(closest.point[i] + closest.distance * closest.normal[i], x[i], example->tolerance);

        if (dim == 2) {
            double on_outline[2];
            outline_point(&outline, outline_nearest(&outline, closest.point, 0), on_outline);
            CHECK_NEAR(vector_distance(2, on_outline, closest.point), 0, 1e-6);
        } else {
            CHECK(shape_ray_intersection(shape, 3, closest.point, &multiple, &failure));
            CHECK_NEAR(multiple, 1, example->tolerance);
            CHECK(vector_norm(3, x) == 0 || shape_ray_intersection(shape, 3, x, &multiple, &failure));
        }
        /* The outline's two ends meet on y = 0 only to rounding, so the ray is cast from just above x. */
        const double above[2] = {x[0], x[1] + 1e-12};
        const bool inside =
            dim == 2 ? outline_contains(&outline, above) : vector_norm(3, x) == 0 || multiple > 1;
        CHECK(inside == (closest.distance < 0) && inside == shape_contains(shape, dim, x));
    }
    outline_clear(&outline);
    free(samples);
}

static void the_closest_point_is_on_the_boundary_and_none_is_closer(void)
{
    for_each_example(check_closest_points);
}

static void check_normals(const ShapeExample *example, const Shape *shape)
{
    const int dim = example->dim;
    const double step = 1e-5;
    for (int trial = 0; trial < example->trials; trial++) {
        double x[3], direction[3];
        random_point(dim, trial, false, x);
        random_point(dim, 0, false, direction);
        const ClosestPoint closest = closest_to(shape, dim, x);
        vector_add(3, step, direction, x);
        const double ahead = closest_to(shape, dim, x).distance;
        vector_add(3, -2 * step, direction, x);
        CHECK_NEAR((ahead - closest_to(shape, dim, x).distance) / (2 * step),
                   vector_dot(3, closest.normal, direction), 1e-4);

        /* On the boundary itself the normal is the same, or at a corner lies between those of the sides. */
        const ClosestPoint on_boundary = closest_to(shape, dim, closest.point);
        CHECK_NEAR(on_boundary.distance, 0, example->tolerance);
        CHECK_NEAR(vector_norm(3, on_boundary.normal), 1, 1e-14);
        if (shape_boundary(shape) == SHAPE_BOUNDARY_SMOOTH)
            CHECK_NEAR(vector_distance(3, on_boundary.normal, closest.normal), 0, 1e-10);
    }
}

static void the_normal_is_the_gradient_of_the_distance(void)
{
    for_each_example(check_normals);
}

static void an_implicit_shape_agrees_with_the_same_shape_in_closed_form(void)
{
    static const char *const pairs[][2] = {
        {"ellipse(1, 0.25)", "implicit(x^2 + 16*y^2 - 1)"},
        {"circle(1)", "implicit(sign(x^2 + y^2 - 1))"},
        {"rectangle(2, 1)", "implicit(max(abs(x), 2*abs(y)) - 1)"},
        {"ellipsoid(1, 0.25, 0.5)", "implicit(x^2 + 16*y^2 + 4*z^2 - 1)"},
        {"cuboid(2, 1, 1)", "implicit(max(abs(x), 2*abs(y), 2*abs(z)) - 1)"}};
    srand48(2);
    for (int k = 0; k < COUNT_OF(pairs); k++) {
        Shape exact = shape_from(pairs[k][0]), implicit = shape_from(pairs[k][1]);
        const int dim = exact.dim;
        for (int trial = 0; trial < (dim == 2 ? 12 : 4); trial++) {
            double x[3], multiple = 1;
            random_point(dim, trial, false, x);
            CHECK(trial % 4 < 3 || shape_ray_intersection(&exact, dim, x, &multiple, &failure));
            vector_scale(3, multiple, x);
            const ClosestPoint wanted = closest_to(&exact, dim, x), got = closest_to(&implicit, dim, x);
            CHECK_NEAR(got.distance, wanted.distance, 1e-9);
            CHECK_NEAR(vector_distance(3, got.point, wanted.point), 0, 1e-6);
            CHECK_NEAR(vector_distance(3, got.normal, wanted.normal), 0, 1e-5);
        }
        shape_clear(&exact);
        shape_clear(&implicit);
    }
}

static void check_outline(const ShapeExample *example, const Shape *shape)
{
    Outline outline;
    if (example->dim == 3 || !CHECK(outline_of_shape(&outline, shape, &failure)))
        return;
    CHECK_NEAR(vector_distance(2, outline_end(&outline, 0), outline_end(&outline, 1)), 0, 1e-14);
    CHECK_NEAR(outline_area(&outline), -example->volume, 1e-4);
    for (int trial = 0; trial < example->trials; trial++) {
        double point[2];
        outline_point(&outline, uniform(0, outline_length(&outline)), point);
        CHECK_NEAR(closest_to(shape, 2, point).distance, 0, 1e-7);
    }
    outline_clear(&outline);
}

static void the_outline_runs_clockwise_on_the_boundary(void)
{
    for_each_example(check_outline);
}

static void check_moments(const ShapeExample *example, const Shape *shape)
{
    Moments moments = {.dim = example->dim, .axis = NO_AXIS};
    CHECK(shape_add_moments(shape, &moments, &failure));
    CHECK_NEAR(moments.volume / example->volume, 1, example->moment_tolerance);
    CHECK_NEAR(moments.second[0][0] / example->second_xx, 1, example->moment_tolerance);
    CHECK_NEAR(moments.first[0], 0, 1e-12);
}

static void the_moments_match_closed_forms(void)
{
    for_each_example(check_moments);
    /* Revolved about the y axis, a circle is a sphere if its centre is on the axis, and otherwise a torus. */
    Shape circle = shape_from("circle(1)");
    for (int x = 0; x <= 2; x += 2) {
        Moments moments = {.dim = 2, .axis = 1, .apex = {x}, .rotation = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
        CHECK(shape_add_moments(&circle, &moments, &failure));
        CHECK_NEAR(moments.volume, x ? 4 * M_PI * M_PI : 4 * M_PI / 3, 1e-10);
    }
    shape_clear(&circle);
}

static void extents_are_found_and_a_missing_shape_is_refused(void)
{
    Shape cuboid = shape_from("cuboid(2, 4, 4)"), none = {0};
    double half[3], radius = 0;
    CHECK(shape_half_widths(&cuboid, 3, half, &failure) && half[0] == 1 && half[2] == 2);
    CHECK(shape_outer_radius(&cuboid, 3, &radius, &failure));
    CHECK_NEAR(radius, 3, 1e-14);
    ClosestPoint closest;
    CHECK(!shape_is_given(&none) && !shape_contains(&none, 3, half) && !shape_is_round(&none));
    CHECK(!shape_closest_point(&none, 3, half, &closest, &failure) && strstr(failure.message, "no `shape`"));
    shape_clear(&cuboid);
}

static void a_new_kind_of_shape_is_meshed_submerged_and_floating(void)
{
    for (int floating = 0; floating < 2; floating++) {
        char *text =
            text_format("[mesh]\nbox = -2, 2, -2, 2, -2, %d\nsize = 1\n[boundary top]\ntype = surface\n"
                        "[body a]\nshape = sphere(1)\ncentre = 0, 0, 0\ncells = 16\n",
                        floating ? 0 : 2);
        Case *setup = case_parse(text, &failure);
        Frame frame = {0};
        Mesh mesh;
        if (setup)
            setup->bodies[0].shape = cylinder;
        if (CHECK(setup && meshing_make(setup, &frame, &failure) && mesh_view(&mesh, &frame, &failure)))
            CHECK_NEAR(mesh_volume(&mesh), (64 - M_PI / 4) / (1 + floating), 1e-3);
        else
            printf("# %s\n", failure.message);
        frame_clear(&frame);
        case_free(setup);
        free(text);
    }
}

/* A face of width 2 that is sheared and tapered, as those of a split tetrahedron are, and whose nodes are
 * then moved at random by up to `roughness`. */
static void random_face(int face_dim, double roughness, double nodes[MOST_FACE_NODES][3])
{
    const double shear = uniform(-1, 1), aspect = uniform(0.7, 3);
    const double taper[2] = {uniform(-0.3, 0.3), uniform(-0.3, 0.3)};
    for (int n = 0; n < element_nodes(face_dim); n++) {
        const double *xi = element_at_nodes(face_dim)[n].place;
        const double s = xi[0] * (1 + taper[0] * xi[1]), t = xi[1] * (1 + taper[1] * xi[0]);
        vector_copy(3, (double[]){s + shear * t, aspect * t, 0}, nodes[n]);
        for (int i = 0; i <= face_dim; i++)
            nodes[n][i] += uniform(-roughness, roughness);
    }
}

static void face_point_of(int face_dim, double nodes[MOST_FACE_NODES][3], const double xi[2], double x[3])
{
    Basis basis;
    element_basis(face_dim, xi, &basis);
    vector_zero(3, x);
    for (int n = 0; n < element_nodes(face_dim); n++)
        vector_add(3, basis.value[n], nodes[n], x);
}

static FaceProjection projection_of(int face_dim, double nodes[MOST_FACE_NODES][3], int dim, const double *x)
{
    const double *pointers[MOST_FACE_NODES];
    for (int n = 0; n < MOST_FACE_NODES; n++)
        pointers[n] = nodes[n];
    return project_on_face(face_dim, pointers, dim, x);
}

/* Curves are bent without limit. Patches are as distorted as those of a usable mesh. */
static void no_point_of_a_face_is_closer_than_the_projection(void)
{
    srand48(3);
    for (int trial = 0; trial < 2000; trial++) {
        const int face_dim = 1 + trial % 2, dim = face_dim + trial / 2 % 2, row = face_dim == 1 ? 201 : 21;
        double nodes[MOST_FACE_NODES][3] = {{0}}, x[3], point[3], least = INFINITY;
        random_face(face_dim, trial % 5 ? (face_dim == 1 ? 1.5 : 0.03) : 0, nodes);
        random_point(dim, trial, false, x);
        const FaceProjection projection = projection_of(face_dim, nodes, dim, x);
        for (int k = 0; k < (face_dim == 1 ? row : row * row); k++) {
            const int line = k / row;
            face_point_of(face_dim, nodes,
                          (double[]){2.0 * (k % row) / (row - 1) - 1, 2.0 * line / (row - 1) - 1}, point);
            least = fmin(least, vector_distance(dim, point, x));
        }
        CHECK(projection.distance <= least + 1e-13 && vector_largest(2, projection.xi) <= 1);
        face_point_of(face_dim, nodes, projection.xi, point);
        vector_add(3, 1, projection.offset, point);
        CHECK_NEAR(vector_distance(dim, point, x), 0, 1e-13);
        CHECK_NEAR(vector_norm(3, projection.offset), projection.distance, 1e-14);
    }
}

static void a_point_of_a_face_projects_on_itself_in_space_and_vertically(void)
{
    srand48(4);
    for (int trial = 0; trial < 4000; trial++) {
        const int face_dim = 1 + trial % 2, dim = face_dim + trial / 2 % 2;
        double nodes[MOST_FACE_NODES][3] = {{0}}, xi[2] = {0}, x[3];
        random_face(face_dim, 0.02, nodes);
        for (int a = 0; a < face_dim; a++)
            xi[a] = fmin(fmax(uniform(-1.2, 1.2), -1), 1);
        face_point_of(face_dim, nodes, xi, x);
        x[face_dim] += dim == face_dim ? 5 : 0;
        const FaceProjection projection = projection_of(face_dim, nodes, dim, x);
        CHECK_NEAR(projection.distance, 0, 1e-14);
        CHECK_NEAR(vector_distance(2, projection.xi, xi), 0, 1e-13);
    }
}

int main(void)
{
    static const Test tests[] = {
        {"every registered name has an example", every_registered_name_has_an_example},
        {"the closest point is on the boundary, and none is closer",
         the_closest_point_is_on_the_boundary_and_none_is_closer},
        {"the normal is the gradient of the distance", the_normal_is_the_gradient_of_the_distance},
        {"an implicit shape agrees with the same shape in closed form",
         an_implicit_shape_agrees_with_the_same_shape_in_closed_form},
        {"the outline runs clockwise on the boundary", the_outline_runs_clockwise_on_the_boundary},
        {"the moments match closed forms", the_moments_match_closed_forms},
        {"extents are found, and a missing shape is refused",
         extents_are_found_and_a_missing_shape_is_refused},
        {"a new kind of shape is meshed, submerged and floating",
         a_new_kind_of_shape_is_meshed_submerged_and_floating},
        {"no point of a face is closer than the projection",
         no_point_of_a_face_is_closer_than_the_projection},
        {"a point of a face projects on itself, in space and vertically",
         a_point_of_a_face_projects_on_itself_in_space_and_vertically},
    };
    return RUN_TESTS(tests);
}
