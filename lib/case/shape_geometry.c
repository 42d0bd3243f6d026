/* Each function calls the operation of the shape's kind, or else a default that works from the closest point
 * or from rays through the origin. */
#include "case/shape_geometry.h"

#include "base/memory.h"
#include "base/vector.h"
#include "case/ray_search.h"
#include "fem/element.h"

enum { OUTLINE_SEGMENTS = 1024, RADIUS_RAYS = 33 };

bool shape_is_given(const Shape *shape)
{
    return shape->type != NULL;
}

static bool require_shape(const Shape *shape, Error *error)
{
    return shape->type || fail_input(error, "the body has no `shape`");
}

ShapeBoundary shape_boundary(const Shape *shape)
{
    return shape->type ? shape->type->boundary : SHAPE_BOUNDARY_GENERAL;
}

SolidPrimitive shape_primitive(const Shape *shape)
{
    return shape->type ? shape->type->primitive : PRIMITIVE_NONE;
}

bool shape_is_round(const Shape *shape)
{
    return shape->type && shape->type->is_round && shape->type->is_round(shape);
}

double shape_girth(const Shape *shape)
{
    return shape->type && shape->type->girth ? shape->type->girth(shape) : 0;
}

bool shape_set_back(const Shape *shape, double depth, Shape *inner)
{
    *inner = *shape;
    return shape->type && shape->type->set_back && shape->type->set_back(shape, depth, inner);
}

bool shape_closest_point(const Shape *shape, int dim, const double *x, ClosestPoint *closest, Error *error)
{
    double padded[3];
    vector_pad(dim, x, padded);
    *closest = (ClosestPoint){0};
    return require_shape(shape, error) && shape->type->closest_point(shape, dim, padded, closest, error);
}

bool shape_contains(const Shape *shape, int dim, const double *x)
{
    double padded[3];
    vector_pad(dim, x, padded);
    if (shape->type && shape->type->contains)
        return shape->type->contains(shape, dim, padded);
    ClosestPoint closest;
    Error ignored;
    return shape_closest_point(shape, dim, x, &closest, &ignored) && closest.distance <= 0;
}

typedef struct {
    const Shape *shape;
    int dim;
} ShapeInSpace;

static bool signed_distance_level(const void *context, const double x[3], double *level, Error *error)
{
    const ShapeInSpace *in_space = context;
    ClosestPoint closest;
    const bool ok = shape_closest_point(in_space->shape, in_space->dim, x, &closest, error);
    *level = closest.distance;
    return ok;
}

bool shape_ray_intersection(const Shape *shape, int dim, const double *direction, double *multiple,
                            Error *error)
{
    double padded[3];
    vector_pad(dim, direction, padded);
    if (!require_shape(shape, error))
        return false;
    if (shape->type->ray_intersection)
        return shape->type->ray_intersection(shape, dim, padded, multiple, error);
    return ray_search(signed_distance_level, &(ShapeInSpace){shape, dim}, padded, multiple, error) &&
           (!isnan(*multiple) || fail_input(error, "the shape is not star-shaped: its centre is outside it"));
}

bool shape_half_widths(const Shape *shape, int dim, double *half_widths, Error *error)
{
    vector_zero(dim, half_widths);
    for (int face = 0; face < 2 * dim; face++) {
        double direction[3] = {0}, distance = 0;
        direction[face / 2] = face % 2 ? 1 : -1;
        if (!shape_ray_intersection(shape, dim, direction, &distance, error))
            return false;
        half_widths[face / 2] += distance / 2;
    }
    return true;
}

/* The cube [-1, 1]^dim has a lattice of RADIUS_RAYS points along each edge, and a ray passes through each of
 * the points on its boundary. */
bool shape_outer_radius(const Shape *shape, int dim, double *radius, Error *error)
{
    *radius = shape->type && shape->type->corner_radius ? shape->type->corner_radius(shape) : 0;
    for (int k = 0; k < RADIUS_RAYS * RADIUS_RAYS * (dim == 3 ? RADIUS_RAYS : 1); k++) {
        double direction[3] = {0}, multiple = 0;
        for (int i = 0, index = k; i < dim; i++, index /= RADIUS_RAYS)
            direction[i] = 2.0 * (index % RADIUS_RAYS) / (RADIUS_RAYS - 1) - 1;
        if (vector_largest(3, direction) < 1)
            continue;
        if (!shape_ray_intersection(shape, dim, direction, &multiple, error))
            return false;
        *radius = fmax(*radius, multiple * vector_norm(3, direction));
    }
    return true;
}

static const double *stretch_of(const Shape *shape)
{
    static const double unstretched[3] = {1, 1, 1};
    return shape->type->ray_stretch ? shape->type->ray_stretch(shape) : unstretched;
}

/* By default the points lie on rays that are at equal angles before they are stretched. */
double *shape_outline(const Shape *shape, int *segment_count, Error *error)
{
    if (!require_shape(shape, error))
        return NULL;
    if (shape->type->outline)
        return shape->type->outline(shape, segment_count);
    const double *stretch = stretch_of(shape);
    double *points = NEW(double, 4 * OUTLINE_SEGMENTS + 2);
    for (long n = 0; n <= 2L * OUTLINE_SEGMENTS; n++) {
        double *point = points + 2 * n, multiple = 1;
        point[0] = stretch[0] * cos(M_PI * (double)n / OUTLINE_SEGMENTS);
        point[1] = stretch[1] * -sin(M_PI * (double)n / OUTLINE_SEGMENTS);
        if (!shape_ray_intersection(shape, 2, point, &multiple, error)) {
            free(points);
            return NULL;
        }
        vector_scale(2, multiple, point);
    }
    *segment_count = OUTLINE_SEGMENTS;
    return points;
}

/* By default each face of the stretched cube [-1, 1]^dim is divided into panels, and a ray passes through
 * each of their Gauss points. If the ray meets the shape at m times that point, the shape's cone is m^dim
 * times as large as the cube's. */
bool shape_add_moments(const Shape *shape, Moments *moments, Error *error)
{
    if (!require_shape(shape, error))
        return false;
    if (shape->type->add_moments) {
        shape->type->add_moments(shape, moments);
        return true;
    }
    const int dim = moments->dim == 2 ? 2 : 3, row = dim == 2 ? 64 : 12, panels = dim == 2 ? row : row * row;
    const int points = element_nodes(dim - 1);
    const double *stretch = stretch_of(shape);
    for (int k = 0; k < 2 * dim * panels * points; k++) {
        const Basis *rule = &element_rule(dim - 1)[k % points];
        const int face = k / points / panels, panel[] = {k / points % row, k / points % panels / row};
        double ray[3] = {0}, weight = rule->weight / panels, multiple = 0;
        ray[face / 2] = face % 2 ? 1 : -1;
        for (int a = 0; a < dim - 1; a++)
            ray[(face / 2 + 1 + a) % dim] = (2 * panel[a] + 1 + rule->place[a]) / row - 1;
        for (int i = 0; i < dim; i++) {
            ray[i] *= stretch[i];
            weight *= stretch[i];
        }
        if (!shape_ray_intersection(shape, dim, ray, &multiple, error))
            return false;
        vector_scale(3, multiple, ray);
        moments_add_cone(moments, ray, weight * pow(multiple, dim));
    }
    return true;
}
