/* The shape implicit(f): the region in which a formula f(x, y, z), held in Shape.level, is negative. It must
 * be star-shaped about the origin, so that each direction from there gives one point of the boundary.
 *
 * f need not be a distance, nor even continuous, and the boundary may have corners. So the closest point is
 * found without derivatives, by minimising the distance over the directions. That takes about a hundred rays
 * in 2D, and thousands in 3D. It gives the distance to about 1e-10 of the shape's size, and the point to
 * about 1e-7.
 *
 * A shape that is set back borrows the formula, and has each ray shortened by Shape.half[0]. */
#include "base/memory.h"
#include "base/vector.h"
#include "case/ray_search.h"
#include "case/shape_type.h"

/* The number of directions that are sampled in each 180 degrees. A spike between two samples may be
 * missed. */
enum { SAMPLES_2D = 256, SAMPLES_3D = 32 };
/* The lowest CANDIDATES local minima among the samples are each refined by GOLDEN_SECTIONS steps of
 * golden-section search. */
enum { CANDIDATES = 3, GOLDEN_SECTIONS = 44 };

/* A point is on the boundary, for the purpose of finding its normal, if its distance from the boundary is
 * below this fraction of its distance from the origin. The fraction is also the relative step of the central
 * differences. */
static const double ON_BOUNDARY = 1e-6;

static bool read_implicit(Shape *shape, const ShapeArguments *arguments, Error *error)
{
    shape->level =
        expression_compile(arguments->text, arguments->parameters, OF_SPACE, arguments->label, error);
    if (!shape->level)
        return false;
    if (shape->level->components != 1 || !shape->level->uses)
        return fail_input(error,
                          "implicit takes one formula of x, y and z, which is negative inside the body");
    /* A formula in polar coordinates may have no value at the origin itself, which is allowed. */
    double level[3];
    Error ignored;
    if (expression_at(shape->level, 0, NULL, 0, level, &ignored) && level[0] >= 0)
        return fail_input(error,
                          "the formula is %g at the origin, but must be negative there; write it about the "
                          "origin, and place the body with centre",
                          level[0]);
    return true;
}

static void implicit_clear(Shape *shape)
{
    if (shape->half[0] == 0)
        expression_free(shape->level);
}

static bool formula_level(const void *formula, const double x[3], double *level, Error *error)
{
    double value[3] = {0};
    const bool ok = expression_at(formula, 3, x, 0, value, error);
    *level = value[0];
    return ok;
}

static bool implicit_ray_intersection(const Shape *shape, int dim, const double direction[3],
                                      double *multiple, Error *error)
{
    (void)dim;
    if (!ray_search(formula_level, shape->level, direction, multiple, error))
        return false;
    *multiple -= shape->half[0] / vector_norm(3, direction);
    return !isnan(*multiple) ||
           fail_input(error, "an implicit shape's formula must be negative at its centre, x = y = 0, and "
                             "positive outside it in every direction");
}

/* The ray decides, and not the sign of f at x, because f may be negative again far from the body. */
static bool implicit_contains(const Shape *shape, int dim, const double x[3])
{
    double multiple = 0;
    Error ignored;
    return vector_norm(3, x) == 0 ||
           (implicit_ray_intersection(shape, dim, x, &multiple, &ignored) && multiple >= 1);
}

/* The search for the point that is closest to x. A direction is given by its longitude and latitude about
 * three orthonormal axes, of which the first points at x. In 2D the latitude is zero. */
typedef struct {
    const Shape *shape;
    int dim;
    const double *x;
    double axes[3][3];
    double longitude_range, latitude; /* the first is the greatest magnitude of the longitude */
    double least, point[3];           /* the least distance so far, and where it was found */
    bool ok;
    Error *error;
} DirectionSearch;

typedef double AngleFunction(DirectionSearch *search, double angle);

static double golden_section(AngleFunction *function, DirectionSearch *search, double low, double high)
{
    const double ratio = (sqrt(5) - 1) / 2;
    double inner = low + ratio * (high - low), value = function(search, inner);
    /* `inner` always lies nearer to `high`, so the two ends swap whenever the far part is dropped. */
    for (int k = 0; k < GOLDEN_SECTIONS; k++) {
        const double trial = low + ratio * (inner - low), trial_value = function(search, trial);
        if (trial_value < value) {
            high = inner;
            inner = trial;
            value = trial_value;
        } else {
            low = high;
            high = trial;
        }
    }
    return value;
}

/* The global minimum of the function for angles from -range to range, which is at most pi. */
static double minimise_over_angle(AngleFunction *function, DirectionSearch *search, double range)
{
    const int each_way = (int)fmax(2, ceil(range / M_PI * (search->dim == 2 ? SAMPLES_2D : SAMPLES_3D)));
    const int last = 2 * each_way;
    const double step = range / each_way;
    double *values = NEW(double, last + 1), least = INFINITY;
    bool *is_minimum = NEW(bool, last + 1);
    for (int k = 0; k <= last; k++)
        values[k] = function(search, (k - each_way) * step);
    for (int k = 0; k <= last; k++)
        is_minimum[k] = (k == 0 || values[k] <= values[k - 1]) && (k == last || values[k] < values[k + 1]);
    for (int candidate = 0; candidate < CANDIDATES; candidate++) {
        int lowest = -1;
        for (int k = 0; k <= last; k++)
            lowest = is_minimum[k] && (lowest < 0 || values[k] < values[lowest]) ? k : lowest;
        if (lowest < 0)
            break;
        is_minimum[lowest] = false;
        const double angle = (lowest - each_way) * step;
        least = fmin(least, golden_section(function, search, angle - step, angle + step));
    }
    free(values);
    free(is_minimum);
    return least;
}

/* The distance from x to the boundary's point at that longitude and the search's latitude. */
static double distance_at_longitude(DirectionSearch *search, double longitude)
{
    double point[3] = {0}, multiple = 0;
    vector_add(3, cos(search->latitude) * cos(longitude), search->axes[0], point);
    vector_add(3, cos(search->latitude) * sin(longitude), search->axes[1], point);
    vector_add(3, sin(search->latitude), search->axes[2], point);
    search->ok =
        search->ok && implicit_ray_intersection(search->shape, search->dim, point, &multiple, search->error);
    if (!search->ok)
        return INFINITY;
    vector_scale(3, multiple, point);
    const double distance = vector_distance(3, point, search->x);
    if (distance < search->least) {
        search->least = distance;
        vector_copy(3, point, search->point);
    }
    return distance;
}

static double least_distance_at_latitude(DirectionSearch *search, double latitude)
{
    search->latitude = latitude;
    return minimise_over_angle(distance_at_longitude, search, search->longitude_range);
}

/* The first axis points at x, or along the body's x axis if x is the origin. The second is horizontal. */
static void axes_towards(const double x[3], double axes[3][3])
{
    const double radius = vector_norm(3, x), horizontal = vector_norm(2, x);
    for (int i = 0; i < 3; i++)
        axes[0][i] = radius > 0 ? x[i] / radius : i == 0;
    axes[1][0] = horizontal > 0 ? -x[1] / horizontal : 0;
    axes[1][1] = horizontal > 0 ? x[0] / horizontal : 1;
    axes[1][2] = 0;
    vector_cross(axes[0], axes[1], axes[2]);
}

/* The ray multiple m(x) is 1 on the boundary and falls outward, so the normal there is along -grad m. */
static bool normal_on_boundary(const Shape *shape, int dim, const double point[3], double normal[3],
                               Error *error)
{
    for (int k = 0; k < 2 * dim; k++) {
        const double sign = k % 2 ? 1 : -1;
        double beside[3] = {point[0], point[1], point[2]}, multiple = 0;
        beside[k / 2] += sign * ON_BOUNDARY * vector_norm(3, point);
        if (!implicit_ray_intersection(shape, dim, beside, &multiple, error))
            return false;
        normal[k / 2] -= sign * multiple;
    }
    vector_scale(3, 1 / vector_norm(3, normal), normal);
    return true;
}

/* The ray through x meets the boundary at some distance d from x. The closest point lies in the ball of
 * radius d about x, so only the directions that pass through that ball need be searched. */
static bool implicit_closest_point(const Shape *shape, int dim, const double x[3], ClosestPoint *closest,
                                   Error *error)
{
    DirectionSearch search = {
        .shape = shape, .dim = dim, .x = x, .least = INFINITY, .ok = true, .error = error};
    axes_towards(x, search.axes);
    const double radius = vector_norm(3, x), along_ray = distance_at_longitude(&search, 0);
    const bool inside = radius < vector_norm(3, search.point);
    search.longitude_range = along_ray < radius ? asin(along_ray / radius) : M_PI;
    if (dim == 2)
        least_distance_at_latitude(&search, 0);
    else
        minimise_over_angle(least_distance_at_latitude, &search, fmin(search.longitude_range, M_PI / 2));
    if (!search.ok)
        return false;
    vector_copy(3, search.point, closest->point);
    closest->distance = inside ? -search.least : search.least;
    if (search.least < ON_BOUNDARY * radius)
        return normal_on_boundary(shape, dim, closest->point, closest->normal, error);
    for (int i = 0; i < 3; i++)
        closest->normal[i] = (x[i] - closest->point[i]) / closest->distance;
    return true;
}

/* The shortest of the rays in the plane z = 0, and of those along z that meet the boundary. */
static double implicit_girth(const Shape *shape)
{
    double least = INFINITY;
    for (int k = -2; k < 2 * SAMPLES_3D; k++) {
        const double angle = M_PI * k / SAMPLES_3D;
        const double direction[3] = {k < 0 ? 0 : cos(angle), k < 0 ? 0 : sin(angle), k < 0 ? 2 * k + 3 : 0};
        double length = 0;
        if (implicit_ray_intersection(shape, 3, direction, &length, &(Error){0}))
            least = fmin(least, length);
    }
    return isfinite(least) ? least : 0;
}

static bool implicit_set_back(const Shape *shape, double depth, Shape *inner)
{
    inner->half[0] = depth;
    return depth > 0 && depth < implicit_girth(shape);
}

const ShapeType implicit_shape_type = {
    .kind = SHAPE_IMPLICIT,
    .names = (const ShapeName[]){{"implicit", 0, read_implicit}, {0}},
    .clear = implicit_clear,
    .closest_point = implicit_closest_point,
    .contains = implicit_contains,
    .ray_intersection = implicit_ray_intersection,
    .girth = implicit_girth,
    .set_back = implicit_set_back,
};
