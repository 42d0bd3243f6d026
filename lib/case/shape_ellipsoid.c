/* The shapes circle(r), ellipse(a, b), sphere(r) and ellipsoid(a, b, c): the points where the sum of
 * (x_i / a_i)^2 is at most 1. The semi-axes a_i are in Shape.half. */
#include "base/vector.h"
#include "case/shape_type.h"

enum { MOST_NEWTON_STEPS = 100 };

/* A coordinate that is less than this fraction of its semi-axis counts as zero, so that nothing overflows. */
static const double NEGLIGIBLE = 1e-30;

static bool read_semi_axes(Shape *shape, const ShapeArguments *arguments, Error *error)
{
    return shape_arguments_lengths(arguments, shape->dim, shape->half, error);
}

static bool read_radius(Shape *shape, const ShapeArguments *arguments, Error *error)
{
    if (!shape_arguments_lengths(arguments, 1, shape->half, error))
        return false;
    for (int i = 1; i < shape->dim; i++)
        shape->half[i] = shape->half[0];
    return true;
}

/* The closest point is p_i = a_i u_i, where u is a unit vector. With a Lagrange multiplier s >= 0,
 *     u_i = a_i x_i / (s + a_i^2 - a_min^2).
 * 1 / |u| is concave and increasing in s, so Newton's method for 1 / |u| = 1 converges monotonically from any
 * s at which |u| >= 1. If |u| < 1 even at s = 0, then x lies on the medial axis, and the rest of u points
 * along the shortest axis. */
static bool ellipsoid_closest_point(const Shape *shape, int dim, const double x[3], ClosestPoint *closest,
                                    Error *error)
{
    (void)error;
    const double *a = shape->half;
    int shortest = 0;
    for (int i = 1; i < dim; i++)
        shortest = a[i] < a[shortest] ? i : shortest;
    double numerator[3] = {0}, excess[3] = {0}, u[3] = {0}, s = 0;
    for (int i = 0; i < dim; i++) {
        numerator[i] = fabs(x[i]) > NEGLIGIBLE * a[i] ? a[i] * x[i] : 0;
        excess[i] = (a[i] - a[shortest]) * (a[i] + a[shortest]);
        s = fmax(s, fabs(numerator[i]) - excess[i]);
    }
    for (int k = 0; k < MOST_NEWTON_STEPS; k++) {
        double decrease = 0; /* -d(|u|^2 / 2) / ds */
        for (int i = 0; i < dim; i++)
            if (numerator[i] != 0) {
                u[i] = numerator[i] / (s + excess[i]);
                decrease += u[i] * u[i] / (s + excess[i]);
            }
        const double length = vector_norm(3, u), next = s + (length - 1) * length * length / decrease;
        if (!(next > s))
            break;
        s = next;
    }
    if (s == 0)
        u[shortest] = sqrt(fmax(0, 1 - vector_dot(3, u, u)));
    for (int i = 0; i < dim; i++) {
        closest->point[i] = a[i] * u[i];
        closest->normal[i] = u[i] / a[i];
    }
    vector_scale(3, 1 / vector_norm(3, closest->normal), closest->normal);
    for (int i = 0; i < dim; i++)
        closest->distance += (x[i] - closest->point[i]) * closest->normal[i];
    return true;
}

static bool ellipsoid_ray_intersection(const Shape *shape, int dim, const double direction[3],
                                       double *multiple, Error *error)
{
    (void)error;
    double scaled[3] = {0};
    for (int i = 0; i < dim; i++)
        scaled[i] = direction[i] / shape->half[i];
    *multiple = 1 / vector_norm(3, scaled);
    return true;
}

static const double *ellipsoid_semi_axes(const Shape *shape)
{
    return shape->half;
}

static bool ellipsoid_is_round(const Shape *shape)
{
    return shape->half[0] == shape->half[1] && shape->half[0] == shape->half[shape->dim - 1];
}

static double ellipsoid_girth(const Shape *shape)
{
    return fmin(fmin(shape->half[0], shape->half[1]), shape->half[shape->dim - 1]);
}

static bool ellipsoid_set_back(const Shape *shape, double depth, Shape *inner)
{
    for (int i = 0; i < shape->dim; i++)
        inner->half[i] -= depth;
    return depth < ellipsoid_girth(shape);
}

const ShapeType ellipsoid_shape_type = {
    .kind = SHAPE_ELLIPSOID,
    .names = (const ShapeName[]){{"circle", 2, read_radius},
                                 {"ellipse", 2, read_semi_axes},
                                 {"sphere", 3, read_radius},
                                 {"ellipsoid", 3, read_semi_axes},
                                 {0}},
    .boundary = SHAPE_BOUNDARY_SMOOTH,
    .primitive = PRIMITIVE_ELLIPSOID,
    .closest_point = ellipsoid_closest_point,
    .ray_intersection = ellipsoid_ray_intersection,
    .ray_stretch = ellipsoid_semi_axes,
    .is_round = ellipsoid_is_round,
    .girth = ellipsoid_girth,
    .set_back = ellipsoid_set_back,
};
