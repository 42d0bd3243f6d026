#include "case/reach.h"

#include "base/vector.h"

#include <gsl/gsl_roots.h>

enum { MOST_NEWTON_STEPS = 8, MOST_BRENT_STEPS = 200 };

/* An implicit hull is sought between these distances from its centre. */
static const double NEAREST = 1e-12, FURTHEST = 1e12, PRECISION = 1e-14;

typedef struct {
    const Expression *level;
    double direction[3];
    bool ok;
    Error *error;
} Ray;

/* Zero once the formula has failed: GSL would abort on a NaN, and stops at a root. */
static double level_at(double distance, void *data)
{
    Ray *ray = data;
    double point[3] = {0}, value[3] = {0};
    vector_add(3, distance, ray->direction, point);
    ray->ok = ray->ok && expression_at(ray->level, 3, point, 0, value, ray->error);
    return ray->ok ? value[0] : 0;
}

/* False if it leaves the bracket, or does not settle. */
static bool newton(Ray *ray, double low, double high, double *root)
{
    *root = (low + high) / 2;
    for (int k = 0; k < MOST_NEWTON_STEPS; k++) {
        const double last = *root, step = 1e-6 * last;
        const double slope = (level_at(last + step, ray) - level_at(last - step, ray)) / (2 * step);
        *root = last - level_at(last, ray) / slope;
        if (!(isfinite(slope) && *root >= low && *root <= high))
            return false;
        if (fabs(*root - last) <= PRECISION * high)
            return true;
    }
    return false;
}

static double brent(Ray *ray, double low, double high)
{
    gsl_function function = {level_at, ray};
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    gsl_root_fsolver_set(solver, &function, low, high);
    for (int k = 0; k < MOST_BRENT_STEPS; k++) {
        gsl_root_fsolver_iterate(solver);
        if (gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver) <= PRECISION * high)
            break;
    }
    const double root = gsl_root_fsolver_root(solver);
    gsl_root_fsolver_free(solver);
    return root;
}

/* Newton's method within a bracket; Brent's where a kink or a flat defeats it. */
static bool implicit_reach(const Shape *shape, const double direction[3], double *reach, Error *error)
{
    const double length = vector_norm(3, direction);
    Ray ray = {.level = shape->level, .ok = true, .error = error};
    vector_add(3, 1 / length, direction, ray.direction);
    double high = NEAREST;
    while (high < FURTHEST && level_at(high, &ray) < 0)
        high *= 2;
    if (!ray.ok)
        return false;
    if (high == NEAREST || high >= FURTHEST)
        return fail_input(error, "an implicit shape's formula must be negative at its centre, x = y = 0, and "
                                 "positive outside it in every direction");
    if (!newton(&ray, high / 2, high, reach))
        *reach = brent(&ray, high / 2, high);
    *reach /= length;
    return ray.ok;
}

static double cross(const double *a, const double *b)
{
    return a[0] * b[1] - a[1] * b[0];
}

static bool polygon_reach(const Shape *shape, const double direction[3], double *reach, Error *error)
{
    for (long k = 0; k < shape->corner_count; k++) {
        const double *from = shape->corners + 2 * k,
                     *to = shape->corners + 2 * ((k + 1) % shape->corner_count);
        if (cross(from, to) <= 0)
            return fail_input(error, "the polygon is not star-shaped: its centre does not see all its sides");
        if (cross(from, direction) >= 0 && cross(direction, to) >= 0)
            *reach = cross(from, to) / (cross(from, direction) + cross(direction, to));
    }
    return true;
}

bool shape_reach(const Shape *shape, int dim, const double *direction, double *reach, Error *error)
{
    double padded[3], scaled[3] = {0};
    vector_pad(dim, direction, padded);
    if (shape->kind == SHAPE_IMPLICIT)
        return implicit_reach(shape, padded, reach, error);
    if (shape->kind == SHAPE_POLYGON)
        return polygon_reach(shape, padded, reach, error);
    if (shape->kind == SHAPE_NONE)
        return fail_input(error, "the body has no `shape`");
    for (int i = 0; i < dim; i++)
        scaled[i] = direction[i] / shape->half[i];
    *reach = 1 / (shape->kind == SHAPE_CUBOID ? vector_largest(3, scaled) : vector_norm(3, scaled));
    return true;
}

bool shape_half_widths(const Shape *shape, int dim, double *half, Error *error)
{
    vector_zero(dim, half);
    for (int face = 0; face < 2 * dim; face++) {
        double direction[3] = {0}, reach = 0;
        direction[face / 2] = face % 2 ? 1 : -1;
        if (!shape_reach(shape, dim, direction, &reach, error))
            return false;
        half[face / 2] += reach / 2;
    }
    return true;
}
