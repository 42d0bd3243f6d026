/* Root finding along a ray, with a derivative by central differences and GSL's version of Brent's method. */
#include "case/ray_search.h"

#include "base/vector.h"

#include <gsl/gsl_roots.h>

enum { MOST_NEWTON_STEPS = 8, MOST_BRENT_STEPS = 200 };

/* The zero is sought between these distances from the origin, and to this relative tolerance. */
static const double NEAREST = 1e-12, FURTHEST = 1e12, TOLERANCE = 1e-14;

typedef struct {
    LevelFunction *function;
    const void *context;
    double direction[3]; /* of unit length */
    bool ok;
    Error *error;
} Ray;

/* Returns zero once the function has failed, because GSL would abort on a NaN, but stops at a root. */
static double level_at(double distance, void *data)
{
    Ray *ray = data;
    double point[3] = {0}, level = 0;
    vector_add(3, distance, ray->direction, point);
    ray->ok = ray->ok && ray->function(ray->context, point, &level, ray->error);
    return ray->ok ? level : 0;
}

/* Returns false if the iteration leaves the bracket, or does not converge. */
static bool newton_root(Ray *ray, double low, double high, double *root)
{
    *root = (low + high) / 2;
    for (int k = 0; k < MOST_NEWTON_STEPS; k++) {
        const double last = *root, step = 1e-6 * last;
        const double derivative = (level_at(last + step, ray) - level_at(last - step, ray)) / (2 * step);
        *root = last - level_at(last, ray) / derivative;
        if (!(isfinite(derivative) && *root >= low && *root <= high))
            return false;
        if (fabs(*root - last) <= TOLERANCE * high)
            return true;
    }
    return false;
}

static double brent_root(Ray *ray, double low, double high)
{
    gsl_function function = {level_at, ray};
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    gsl_root_fsolver_set(solver, &function, low, high);
    for (int k = 0; k < MOST_BRENT_STEPS; k++) {
        gsl_root_fsolver_iterate(solver);
        if (gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver) <= TOLERANCE * high)
            break;
    }
    const double root = gsl_root_fsolver_root(solver);
    gsl_root_fsolver_free(solver);
    return root;
}

bool ray_search(LevelFunction *function, const void *context, const double direction[3], double *multiple,
                Error *error)
{
    const double length = vector_norm(3, direction);
    Ray ray = {.function = function, .context = context, .ok = true, .error = error};
    vector_add(3, 1 / length, direction, ray.direction);
    double high = NEAREST, root = NAN;
    while (high < FURTHEST && level_at(high, &ray) < 0)
        high *= 2;
    if (ray.ok && high > NEAREST && high < FURTHEST && !newton_root(&ray, high / 2, high, &root))
        root = brent_root(&ray, high / 2, high);
    *multiple = root / length;
    return ray.ok;
}
