/* The shape cuboid(a, b, c): a box with those sides along the body's axes. Shape.half holds half of each. */
#include "base/vector.h"
#include "case/shape_type.h"

static bool read_cuboid(Shape *shape, const ShapeArguments *arguments, Error *error)
{
    if (!shape_arguments_lengths(arguments, 3, shape->half, error))
        return false;
    vector_scale(3, 0.5, shape->half);
    return true;
}

/* A point outside is clamped to the box. A point inside is moved to the nearest face. */
static bool cuboid_closest_point(const Shape *shape, int dim, const double x[3], ClosestPoint *closest,
                                 Error *error)
{
    (void)error;
    const double *half = shape->half;
    int nearest = 0;
    for (int i = 0; i < dim; i++) {
        closest->point[i] = fmin(fmax(x[i], -half[i]), half[i]);
        closest->normal[i] = x[i] - closest->point[i];
        nearest = half[i] - fabs(x[i]) < half[nearest] - fabs(x[nearest]) ? i : nearest;
    }
    closest->distance = vector_norm(3, closest->normal);
    if (closest->distance > 0) {
        vector_scale(3, 1 / closest->distance, closest->normal);
        return true;
    }
    closest->point[nearest] = copysign(half[nearest], x[nearest]);
    closest->normal[nearest] = copysign(1, x[nearest]);
    closest->distance = fabs(x[nearest]) - half[nearest];
    return true;
}

static bool cuboid_ray_intersection(const Shape *shape, int dim, const double direction[3], double *multiple,
                                    Error *error)
{
    (void)error;
    double scaled[3] = {0};
    for (int i = 0; i < dim; i++)
        scaled[i] = direction[i] / shape->half[i];
    *multiple = 1 / vector_largest(3, scaled);
    return true;
}

static const double *cuboid_half_sides(const Shape *shape)
{
    return shape->half;
}

static double cuboid_corner_radius(const Shape *shape)
{
    return vector_norm(3, shape->half);
}

static double cuboid_girth(const Shape *shape)
{
    return fmin(fmin(shape->half[0], shape->half[1]), shape->half[2]);
}

static bool cuboid_set_back(const Shape *shape, double depth, Shape *inner)
{
    for (int i = 0; i < 3; i++)
        inner->half[i] -= depth;
    return depth < cuboid_girth(shape);
}

const ShapeType cuboid_shape_type = {
    .kind = SHAPE_CUBOID,
    .names = (const ShapeName[]){{"cuboid", 3, read_cuboid}, {0}},
    .boundary = SHAPE_BOUNDARY_FLAT,
    .primitive = PRIMITIVE_BOX,
    .closest_point = cuboid_closest_point,
    .ray_intersection = cuboid_ray_intersection,
    .ray_stretch = cuboid_half_sides,
    .corner_radius = cuboid_corner_radius,
    .girth = cuboid_girth,
    .set_back = cuboid_set_back,
};
