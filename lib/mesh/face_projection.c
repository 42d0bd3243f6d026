/* On a curve, the squared distance is a quartic in xi, and its global minimum is found. On a patch, Newton's
 * method looks for a minimum in the interior, which is then compared with those of the four edges. All
 * positions here are relative to the point that is being projected. */
#include "mesh/face_projection.h"

#include "base/vector.h"

enum { MOST_CURVE_STEPS = 60, MOST_PATCH_STEPS = 20 };

/* Newton's method stops after a step in xi that is smaller than this. */
static const double XI_TOLERANCE = 1e-12;

/* The curve r(s) = a + b s + c s^2. */
typedef struct {
    double a[3], b[3], c[3];
} Parabola;

/* Interpolates values at s = -1, 0 and 1. */
static inline Parabola parabola_through(const double first[3], const double middle[3], const double last[3])
{
    Parabola parabola;
    for (int i = 0; i < 3; i++) {
        parabola.a[i] = middle[i];
        parabola.b[i] = (last[i] - first[i]) / 2;
        parabola.c[i] = (last[i] + first[i]) / 2 - middle[i];
    }
    return parabola;
}

static inline void parabola_at(const Parabola *parabola, double s, double value[3], double derivative[3])
{
    for (int i = 0; i < 3; i++) {
        value[i] = parabola->a[i] + s * (parabola->b[i] + s * parabola->c[i]);
        derivative[i] = parabola->b[i] + 2 * s * parabola->c[i];
    }
}

static inline double clamp_to_element(double xi)
{
    return xi > 1 ? 1 : xi > -1 ? xi : -1;
}

/* Replaces `best` if the face's point at (s, t), whose position is r, is closer. */
static void keep_closer(double s, double t, const double r[3], FaceProjection *best)
{
    const double distance = vector_norm(3, r);
    if (distance < best->distance)
        *best = (FaceProjection){{s, t}, {-r[0], -r[1], -r[2]}, distance};
}

static inline double cubic_at(const double g[4], double s)
{
    return g[0] + s * (g[1] + s * (g[2] + s * g[3]));
}

/* The zero of a cubic that increases from `low` to `high`, or the end that is nearest to being one. Newton's
 * method is safeguarded by bisection. */
static double increasing_cubic_root(const double g[4], double low, double high)
{
    if (cubic_at(g, low) >= 0)
        return low;
    if (cubic_at(g, high) <= 0)
        return high;
    double s = (low + high) / 2;
    for (int k = 0; k < MOST_CURVE_STEPS; k++) {
        const double value = cubic_at(g, s);
        *(value > 0 ? &high : &low) = s;
        const double step = -value / (g[1] + s * (2 * g[2] + 3 * s * g[3]));
        if (fabs(step) < XI_TOLERANCE)
            return clamp_to_element(s + step);
        s = s + step > low && s + step < high ? s + step : (low + high) / 2;
    }
    return s;
}

/* Returns the s in [-1, 1] that minimises |r(s)|, and sets r there. The derivative of |r|^2 / 2 is the cubic
 * g(s) = r . r', so each interval in which g increases has one minimum, and there are at most two of them. */
static double closest_on_parabola(const Parabola *parabola, double r[3])
{
    const double *a = parabola->a, *b = parabola->b, *c = parabola->c;
    const double g[4] = {vector_dot(3, a, b), vector_dot(3, b, b) + 2 * vector_dot(3, a, c),
                         3 * vector_dot(3, b, c), 2 * vector_dot(3, c, c)};
    const double discriminant = g[2] * g[2] - 3 * g[1] * g[3];
    double tangent[3], other[3];
    if (g[1] > 2 * fabs(g[2]) || !(discriminant > 0)) {
        const double s = increasing_cubic_root(g, -1, 1);
        parabola_at(parabola, s, r, tangent);
        return s;
    }
    const double peak = clamp_to_element((-g[2] - sqrt(discriminant)) / (3 * g[3]));
    const double trough = clamp_to_element((-g[2] + sqrt(discriminant)) / (3 * g[3]));
    const double left = increasing_cubic_root(g, -1, peak), right = increasing_cubic_root(g, trough, 1);
    parabola_at(parabola, left, r, tangent);
    parabola_at(parabola, right, other, tangent);
    if (vector_dot(3, r, r) <= vector_dot(3, other, other))
        return left;
    vector_copy(3, other, r);
    return right;
}

/* Sets r to the position at xi = (s, t) on the patch whose three rows of nodes lie on `rows`, and `step` to
 * Newton's step towards the minimum of |r|^2 / 2. Its Hessian is H_ab = r_a . r_b + r . r_ab. In
 * the second term r is replaced by its part normal to the patch. That changes nothing at the minimum, and far
 * from it keeps the distortion of a flat patch out of H. Where H is not safely positive definite, that term
 * is dropped, which is the Gauss-Newton method. */
static void patch_newton_step(const Parabola rows[3], const double xi[2], double r[3], double step[2])
{
    double points[3][3], tangents[3][3], r_s[3], r_t[3], r_st[3], half_r_ss[3], unused[3];
    for (int j = 0; j < 3; j++)
        parabola_at(&rows[j], xi[0], points[j], tangents[j]);
    const Parabola column = parabola_through(points[0], points[1], points[2]);
    const Parabola column_s = parabola_through(tangents[0], tangents[1], tangents[2]);
    const Parabola column_ss = parabola_through(rows[0].c, rows[1].c, rows[2].c);
    parabola_at(&column, xi[1], r, r_t);
    parabola_at(&column_s, xi[1], r_s, r_st);
    parabola_at(&column_ss, xi[1], half_r_ss, unused);

    const double metric[3] = {vector_dot(3, r_s, r_s), vector_dot(3, r_s, r_t), vector_dot(3, r_t, r_t)};
    double normal[3];
    vector_cross(r_s, r_t, normal);
    const double area_squared = vector_dot(3, normal, normal),
                 height = vector_dot(3, r, normal) / area_squared;
    const double hessian[3] = {metric[0] + 2 * height * vector_dot(3, normal, half_r_ss),
                               metric[1] + height * vector_dot(3, normal, r_st),
                               metric[2] + 2 * height * vector_dot(3, normal, column.c)};
    const bool definite =
        hessian[0] > 0 && hessian[0] * hessian[2] - hessian[1] * hessian[1] > 0.01 * area_squared;
    const double *h = definite ? hessian : metric, determinant = h[0] * h[2] - h[1] * h[1];
    const double gradient[2] = {vector_dot(3, r, r_s), vector_dot(3, r, r_t)};
    step[0] = (h[1] * gradient[1] - h[2] * gradient[0]) / determinant;
    step[1] = (h[1] * gradient[0] - h[0] * gradient[1]) / determinant;
}

/* Newton's method from the middle of the patch. It gives up when three successive steps would leave the
 * element, since the minimum is then on an edge. */
static void search_interior(const Parabola rows[3], FaceProjection *best)
{
    double xi[2] = {0}, r[3], step[2];
    patch_newton_step(rows, xi, r, step);
    for (int k = 0, outside = 0; k < MOST_PATCH_STEPS; k++) {
        const bool last = vector_largest(2, step) < XI_TOLERANCE;
        vector_add(2, 1, step, xi);
        outside = vector_largest(2, xi) > 1 ? outside + 1 : 0;
        if (outside == 3)
            return;
        for (int a = 0; a < 2; a++)
            xi[a] = clamp_to_element(xi[a]);
        patch_newton_step(rows, xi, r, step);
        if (last)
            break;
    }
    keep_closer(xi[0], xi[1], r, best);
}

FaceProjection project_on_face(int face_dim, const double *const *nodes, int dim, const double *x)
{
    FaceProjection best = {.distance = INFINITY};
    double relative[MOST_FACE_NODES][3], r[3];
    Parabola rows[3];
    for (long j = 0; j < (face_dim == 1 ? 1 : 3); j++) {
        for (long n = 3 * j; n < 3 * j + 3; n++)
            for (int i = 0; i < 3; i++)
                relative[n][i] = i < dim ? nodes[n][i] - x[i] : 0;
        rows[j] = parabola_through(relative[3 * j], relative[3 * j + 1], relative[3 * j + 2]);
    }
    if (face_dim == 1) {
        keep_closer(closest_on_parabola(&rows[0], r), 0, r, &best);
        return best;
    }
    search_interior(rows, &best);
    for (int end = 0; end <= 2; end += 2) {
        const Parabola column = parabola_through(relative[end], relative[3 + end], relative[6 + end]);
        keep_closer(closest_on_parabola(&rows[end], r), end - 1, r, &best);
        keep_closer(end - 1, closest_on_parabola(&column, r), r, &best);
    }
    return best;
}
