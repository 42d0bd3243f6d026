/* By the divergence theorem, the integral of df/dz over the displaced volume is that of f n_z over the wetted
 * hull, if f vanishes on the waterplane. Each f here is at most quadratic, so the rule that samples the
 * midpoints of a triangle's sides is exact. */
#include "analysis/facets.h"

#include "base/list.h"
#include "base/vector.h"
#include "case/contact_rules.h"
#include "case/shape_geometry.h"
#include "fem/rigid.h"

/* How finely a curved shape is divided: the chords in each segment of a plane outline; the segments that a
 * chord of an axisymmetric one spans, and its sectors; and the rays along an edge of the cube round a solid.
 */
enum { PLANE_CHORDS = 8, REVOLVED_STRIDE = 2, SECTORS = 64, CUBE_RAYS = 96 };

static void add_quadrilateral(Facets *facets, double corners[4][3])
{
    for (int half = 0; half < 2; half++) {
        Facet facet;
        for (int k = 0; k < 3; k++) {
            vector_copy(3, corners[k ? k + half : 0], facet.corners[k]);
            facets->radius = fmax(facets->radius, vector_norm(3, facet.corners[k]));
        }
        APPEND(facets->items, facets->count, facet);
    }
}

/* The point at s, from -1 to 1, on the parabola through p [3][2]. */
static void parabola_point(const double *p, double s, double x[2])
{
    for (int i = 0; i < 2; i++)
        x[i] = p[2 + i] + s * ((p[4 + i] - p[i]) / 2 + s * ((p[i] + p[4 + i]) / 2 - p[2 + i]));
}

static void extrude_outline(Facets *facets, const double *outline, int segments, int chords)
{
    for (long k = 0; k < segments; k++)
        for (int chord = 0; chord < chords; chord++) {
            double a[2], b[2];
            parabola_point(outline + 4 * k, 2.0 * chord / chords - 1, a);
            parabola_point(outline + 4 * k, 2.0 * (chord + 1) / chords - 1, b);
            add_quadrilateral(
                facets,
                (double[4][3]){{-0.5, a[0], a[1]}, {0.5, a[0], a[1]}, {0.5, b[0], b[1]}, {-0.5, b[0], b[1]}});
        }
}

/* Revolves the part of a chord from a to b, each a radius and a height, that is not beyond the axis. The
 * radii are enlarged so that the regular polygon has the circle's area. */
static void revolve_chord(Facets *facets, double a[2], double b[2])
{
    if (a[0] <= 0 && b[0] <= 0)
        return;
    double *beyond = a[0] < 0 ? a : b[0] < 0 ? b : NULL;
    if (beyond) {
        beyond[1] = a[1] + (b[1] - a[1]) * a[0] / (a[0] - b[0]);
        beyond[0] = 0;
    }
    const double sector = 2 * M_PI / SECTORS, factor = sqrt(sector / sin(sector));
    for (int k = 0; k < SECTORS; k++) {
        double corners[4][3];
        for (int n = 0; n < 4; n++) {
            const double *end = n == 1 || n == 2 ? b : a, angle = sector * (k + (n > 1));
            vector_copy(3,
                        (const double[]){factor * end[0] * cos(angle), factor * end[0] * sin(angle), end[1]},
                        corners[n]);
        }
        add_quadrilateral(facets, corners);
    }
}

static void revolve_outline(Facets *facets, const double *outline, int segments, int stride, double centre)
{
    for (long k = 0; k < segments; k += stride) {
        const double *a = outline + 4 * k, *b = outline + 4 * (k + stride < segments ? k + stride : segments);
        revolve_chord(facets, (double[]){centre + a[0], a[1]}, (double[]){centre + b[0], b[1]});
    }
}

/* The corners lie on rays through a lattice on one face of the box of the shape's half-widths, so a cuboid's
 * edges are among the facets'. */
static bool cover_face(Facets *facets, const Shape *shape, const double half[3], int face, int rays,
                       Error *error)
{
    const int axis = face / 2, side = rays + 1;
    const double sign = face % 2 ? 1 : -1;
    double(*points)[3] = memory_new((size_t)side * (size_t)side, sizeof *points);
    bool ok = true;
    for (int k = 0; ok && k < side * side; k++) {
        const int column = k % side, row = k / side;
        const double on_cube[3] = {sign, sign * (2.0 * column / rays - 1), 2.0 * row / rays - 1};
        double multiple = 0;
        for (int i = 0; i < 3; i++)
            points[k][(axis + i) % 3] = on_cube[i] * half[(axis + i) % 3];
        ok = shape_ray_intersection(shape, 3, points[k], &multiple, error);
        vector_scale(3, multiple, points[k]);
        if (!column || !row)
            continue;
        const int around[4] = {k - side - 1, k - side, k, k - 1};
        double corners[4][3];
        for (int n = 0; n < 4; n++)
            vector_copy(3, points[around[n]], corners[n]);
        add_quadrilateral(facets, corners);
    }
    free(points);
    return ok;
}

bool facets_make(Facets *facets, const Case *setup, const BodySection *body, int dim, Error *error)
{
    const Shape *shape = body_true_shape(body);
    if (dim == 3) {
        double half[3];
        bool ok = shape_half_widths(shape, 3, half, error);
        for (int face = 0; ok && face < 6; face++)
            ok = cover_face(facets, shape, half, face,
                            shape_primitive(shape) == PRIMITIVE_BOX ? 1 : CUBE_RAYS, error);
        return ok;
    }
    if (setup->mesh.axis == 0)
        return fail_input(error, "a body floats only about an upright axis; give `axis = y`");
    const bool flat = shape_boundary(shape) == SHAPE_BOUNDARY_FLAT;
    int segments = 0;
    double *outline = shape_outline(shape, &segments, error);
    if (!outline)
        return false;
    if (setup->mesh.axis == NO_AXIS)
        extrude_outline(facets, outline, segments, flat ? 1 : PLANE_CHORDS);
    else
        revolve_outline(facets, outline, segments, flat ? 1 : REVOLVED_STRIDE, body->centre[0]);
    free(outline);
    return true;
}

void facets_clear(Facets *facets)
{
    free(facets->items);
    *facets = (Facets){0};
}

void facets_heel(double angle, double rotation[3][3])
{
    double pose[POSE_SIZE];
    pose_make(3, (const double[3]){0}, (const double[]){angle, 0, 0}, pose);
    pose_rotation(3, pose, rotation);
}

static void add_wetted(Immersion *sum, const double *a, const double *b, const double *c, double level)
{
    /* A third of the triangle's area times n_z. */
    const double weight = ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 6;
    const double *const corners[] = {a, b, c, a};
    for (int k = 0; k < 3; k++) {
        const double *p = corners[k], *q = corners[k + 1];
        const double x = (p[0] + q[0]) / 2, y = (p[1] + q[1]) / 2, z = (p[2] + q[2]) / 2;
        sum->volume += weight * (z - level);
        vector_add(3, weight * (z - level), (const double[]){x, y, (z + level) / 2}, sum->moment);
        vector_add(3, -weight, (const double[]){1, y, y * y}, sum->waterplane);
    }
}

/* Sets the corners of the part of the triangle that is under the level, and returns how many there are. */
static int clip_triangle(double corners[3][3], double level, double wet[4][3])
{
    int count = 0;
    for (int k = 0; k < 3; k++) {
        const double *a = corners[k], *b = corners[(k + 1) % 3];
        if (a[2] < level)
            vector_copy(3, a, wet[count++]);
        if ((a[2] < level) == (b[2] < level))
            continue;
        for (int i = 0; i < 3; i++)
            wet[count][i] = a[i] + (b[i] - a[i]) * (level - a[2]) / (b[2] - a[2]);
        count++;
    }
    return count;
}

Immersion facets_immerse(const Facets *facets, double rotation[3][3], double level)
{
    Immersion sum = {.keel = INFINITY};
    for (const Facet *facet = facets->items; facet < facets->items + facets->count; facet++) {
        double corners[3][3], wet[4][3];
        for (int k = 0; k < 3; k++) {
            for (int i = 0; i < 3; i++)
                corners[k][i] = vector_dot(3, rotation[i], facet->corners[k]);
            sum.keel = fmin(sum.keel, corners[k][2]);
        }
        const int count = clip_triangle(corners, level, wet);
        for (int k = 2; k < count; k++)
            add_wetted(&sum, wet[0], wet[k - 1], wet[k], level);
    }
    return sum;
}
