/* The shapes rectangle(a, b) and polygon(x1, y1, x2, y2, ...). A polygon must be simple, but need not be
 * convex, nor contain the origin. Shape.corners lists its corners anticlockwise. */
#include "base/memory.h"
#include "base/vector.h"
#include "case/shape_type.h"
#include "fem/element.h"

enum { MOST_CORNERS = 2000 };

/* The index wraps round. */
static double *polygon_corner(const Shape *shape, long index)
{
    return &shape->corners[2 * (index % shape->corner_count)];
}

static double cross_2d(const double *a, const double *b)
{
    return a[0] * b[1] - a[1] * b[0];
}

/* Twice the area of the triangle a b c, positive if that order is anticlockwise. */
static double orientation(const double *a, const double *b, const double *c)
{
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

static bool segments_meet(const double *a, const double *b, const double *c, const double *d)
{
    for (int i = 0; i < 2; i++)
        if (fmax(a[i], b[i]) < fmin(c[i], d[i]) || fmax(c[i], d[i]) < fmin(a[i], b[i]))
            return false;
    return orientation(a, b, c) * orientation(a, b, d) <= 0 &&
           orientation(c, d, a) * orientation(c, d, b) <= 0;
}

/* Checks that the polygon is simple, and makes it anticlockwise. */
static bool orient_polygon(Shape *shape, Error *error)
{
    const int count = shape->corner_count;
    double area = 0;
    for (int i = 0; i < count; i++) {
        const double *from = polygon_corner(shape, i), *to = polygon_corner(shape, i + 1);
        area += orientation(shape->corners, from, to);
        for (int j = i + 2; j < count - (i == 0); j++)
            if (segments_meet(from, to, polygon_corner(shape, j), polygon_corner(shape, j + 1)))
                return fail_input(error,
                                  "the polygon's sides from corners %d and %d cross or touch; list each "
                                  "corner once, in order round it",
                                  i + 1, j + 1);
    }
    if (!(fabs(area) > 0))
        return fail_input(error, "the polygon has no area; its corners must not lie on one line");
    for (int i = 0; area < 0 && i < count / 2; i++) {
        double kept[2];
        vector_copy(2, polygon_corner(shape, i), kept);
        vector_copy(2, polygon_corner(shape, count - 1 - i), polygon_corner(shape, i));
        vector_copy(2, kept, polygon_corner(shape, count - 1 - i));
    }
    return true;
}

/* Takes `count` coordinates. The last corner is dropped if it repeats the first. */
static bool set_corners(Shape *shape, int count, const double *values, Error *error)
{
    if (count % 2 || count < 6 || count > 2 * MOST_CORNERS)
        return fail_input(error, "a polygon takes x, y for each of 3 to %d corners, but has %d numbers",
                          MOST_CORNERS, count);
    const bool repeated = count > 6 && vector_distance(2, values, &values[count - 2]) == 0;
    shape->corner_count = count / 2 - repeated;
    shape->corners = COPY(double, values, count);
    return orient_polygon(shape, error);
}

static bool read_polygon(Shape *shape, const ShapeArguments *arguments, Error *error)
{
    double *values = NEW(double, 2 * MOST_CORNERS);
    int count = 0;
    const bool ok =
        expression_numbers(arguments->text, arguments->parameters, 2 * MOST_CORNERS, values, &count, error) &&
        set_corners(shape, count, values, error);
    free(values);
    return ok;
}

static bool read_rectangle(Shape *shape, const ShapeArguments *arguments, Error *error)
{
    double sides[2];
    if (!shape_arguments_lengths(arguments, 2, sides, error))
        return false;
    const double x = sides[0] / 2, y = sides[1] / 2;
    const double corners[] = {-x, -y, x, -y, x, y, -x, y};
    return set_corners(shape, COUNT_OF(corners), corners, error);
}

static void polygon_clear(Shape *shape)
{
    free(shape->corners);
}

/* Adds the unit outward normal of the side that starts at corner k. */
static void add_side_normal(const Shape *shape, long k, double normal[2])
{
    const double *from = polygon_corner(shape, k), *to = polygon_corner(shape, k + 1);
    const double outward[2] = {to[1] - from[1], from[0] - to[0]};
    vector_add(2, 1 / vector_norm(2, outward), outward, normal);
}

/* If the closest point is a corner, the sum of the normals of its two sides tells inside from outside. */
static bool polygon_closest_point(const Shape *shape, int dim, const double x[3], ClosestPoint *closest,
                                  Error *error)
{
    (void)dim;
    (void)error;
    double least = INFINITY, *normal = closest->normal;
    long side = 0, corner = -1;
    for (long k = 0; k < shape->corner_count; k++) {
        const double *from = polygon_corner(shape, k), *to = polygon_corner(shape, k + 1);
        const double along[2] = {to[0] - from[0], to[1] - from[1]},
                     to_x[2] = {x[0] - from[0], x[1] - from[1]};
        const double t = fmin(fmax(vector_dot(2, to_x, along) / vector_dot(2, along, along), 0), 1);
        const double point[2] = {(1 - t) * from[0] + t * to[0], (1 - t) * from[1] + t * to[1]};
        const double distance = vector_distance(2, x, point);
        if (distance < least) {
            least = distance;
            side = k;
            corner = t == 0 ? k : t == 1 ? k + 1 : -1;
            vector_copy(2, point, closest->point);
        }
    }
    const double offset[2] = {x[0] - closest->point[0], x[1] - closest->point[1]};
    add_side_normal(shape, corner < 0 ? side : corner, normal);
    if (corner >= 0)
        add_side_normal(shape, corner + shape->corner_count - 1, normal);
    closest->distance = copysign(least, vector_dot(2, offset, normal));
    if (corner >= 0 && least > 0)
        for (int i = 0; i < 2; i++)
            normal[i] = offset[i] / closest->distance;
    vector_scale(2, 1 / vector_norm(2, normal), normal);
    return true;
}

static bool polygon_ray_intersection(const Shape *shape, int dim, const double direction[3], double *multiple,
                                     Error *error)
{
    (void)dim;
    for (long k = 0; k < shape->corner_count; k++) {
        const double *from = polygon_corner(shape, k), *to = polygon_corner(shape, k + 1);
        if (cross_2d(from, to) <= 0)
            return fail_input(error, "the polygon is not star-shaped: its centre does not see all its sides");
        if (cross_2d(from, direction) >= 0 && cross_2d(direction, to) >= 0)
            *multiple = cross_2d(from, to) / (cross_2d(from, direction) + cross_2d(direction, to));
    }
    return true;
}

static double *polygon_outline(const Shape *shape, int *segment_count)
{
    const long count = *segment_count = shape->corner_count;
    double *points = NEW(double, 4 * count + 2);
    for (long n = 0; n <= 2 * count; n++) {
        vector_add(2, 0.5, polygon_corner(shape, count - n / 2), points + 2 * n);
        vector_add(2, 0.5, polygon_corner(shape, count - (n + 1) / 2), points + 2 * n);
    }
    return points;
}

/* Gauss's rule on each side is exact in a plane. The sides are divided into panels because an axis of
 * symmetry may cut them, which puts a kink in the integrand. */
static void polygon_add_moments(const Shape *shape, Moments *moments)
{
    enum { PANELS = 64 };
    for (long k = 0; k < shape->corner_count; k++) {
        const double *from = polygon_corner(shape, k), *to = polygon_corner(shape, k + 1);
        for (int j = 0; j < 3 * PANELS; j++) {
            const Basis *rule = &element_rule(1)[j % 3];
            const int panel = j / 3;
            const double t = (panel + (1 + rule->place[0]) / 2) / PANELS;
            const double x[3] = {from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])};
            moments_add_cone(moments, x, cross_2d(from, to) * rule->weight / (2 * PANELS));
        }
    }
}

static double polygon_corner_radius(const Shape *shape)
{
    double radius = 0;
    for (long k = 0; k < shape->corner_count; k++)
        radius = fmax(radius, vector_norm(2, polygon_corner(shape, k)));
    return radius;
}

static double polygon_girth(const Shape *shape)
{
    double twice_area = 0, perimeter = 0;
    for (long k = 0; k < shape->corner_count; k++) {
        twice_area += orientation(shape->corners, polygon_corner(shape, k), polygon_corner(shape, k + 1));
        perimeter += vector_distance(2, polygon_corner(shape, k), polygon_corner(shape, k + 1));
    }
    return twice_area / perimeter;
}

/* With s for the sum of the unit normals of a corner's two sides, both move in by the depth if the corner
 * moves by -2 depth s / |s|^2. No side may lose more than half its length. */
static bool polygon_set_back(const Shape *shape, double depth, Shape *inner)
{
    const long count = shape->corner_count;
    inner->corners = COPY(double, shape->corners, 2 * count);
    for (long k = 0; k < count; k++) {
        double sum[2] = {0};
        add_side_normal(shape, k, sum);
        add_side_normal(shape, k + count - 1, sum);
        vector_add(2, -2 * depth / vector_dot(2, sum, sum), sum, polygon_corner(inner, k));
    }
    bool ok = true;
    for (long k = 0; k < count; k++) {
        const double *from = polygon_corner(shape, k), *to = polygon_corner(shape, k + 1);
        const double side[2] = {to[0] - from[0], to[1] - from[1]};
        ok &= vector_dot(2, side, polygon_corner(inner, k + 1)) -
                  vector_dot(2, side, polygon_corner(inner, k)) >
              vector_dot(2, side, side) / 2;
    }
    if (ok && orient_polygon(inner, &(Error){0}))
        return true;
    free(inner->corners);
    return false;
}

const ShapeType polygon_shape_type = {
    .kind = SHAPE_POLYGON,
    .names = (const ShapeName[]){{"rectangle", 2, read_rectangle}, {"polygon", 2, read_polygon}, {0}},
    .boundary = SHAPE_BOUNDARY_FLAT,
    .clear = polygon_clear,
    .closest_point = polygon_closest_point,
    .ray_intersection = polygon_ray_intersection,
    .outline = polygon_outline,
    .add_moments = polygon_add_moments,
    .corner_radius = polygon_corner_radius,
    .girth = polygon_girth,
    .set_back = polygon_set_back,
};
