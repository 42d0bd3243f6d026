/* Vector algebra on arrays of `count` doubles: short ones inline, and long ones through base/bulk.h. To use
 * the 3D functions on a point of fewer dimensions, pad it with zeros by vector_pad. */
#ifndef FLOTSAM_BASE_VECTOR_H
#define FLOTSAM_BASE_VECTOR_H

#include "base/bulk.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

static inline double vector_dot(long count, const double *a, const double *b)
{
    if (count >= BULK)
        return bulk_dot(count, a, b);
    double sum = 0;
    for (long i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

static inline double vector_norm(long count, const double *a)
{
    return sqrt(vector_dot(count, a, a));
}

static inline double vector_distance(long count, const double *a, const double *b)
{
    if (count >= BULK)
        return bulk_distance(count, a, b);
    double sum = 0;
    for (long i = 0; i < count; i++)
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sqrt(sum);
}

/* The 1-norm: the sum of the magnitudes. */
static inline double vector_sum_sizes(long count, const double *a)
{
    double sum = 0;
    for (long i = 0; i < count; i++)
        sum += fabs(a[i]);
    return sum;
}

/* The maximum norm: the largest magnitude. */
static inline double vector_largest(long count, const double *a)
{
    if (count >= BULK)
        return bulk_largest(count, a);
    double largest = 0;
    for (long i = 0; i < count; i++)
        largest = fabs(a[i]) > largest ? fabs(a[i]) : largest;
    return largest;
}

static inline bool vector_finite(long count, const double *a)
{
    if (count >= BULK)
        return bulk_taint(count, a) == 0;
    bool finite = true;
    for (long i = 0; i < count; i++)
        finite &= isfinite(a[i]) != 0;
    return finite;
}

/* y += factor x */
static inline void vector_add(long count, double factor, const double *x, double *y)
{
    if (count >= BULK)
        bulk_add(count, factor, x, y);
    else
        for (long i = 0; i < count; i++)
            y[i] += factor * x[i];
}

static inline void vector_scale(long count, double factor, double *x)
{
    if (count >= BULK)
        bulk_scale(count, factor, x);
    else
        for (long i = 0; i < count; i++)
            x[i] *= factor;
}

/* The arrays must not overlap, unless they are the same array. */
static inline void vector_copy(long count, const double *from, double *to)
{
    if (count >= BULK)
        bulk_copy(count, from, to);
    else
        for (long i = 0; i < count; i++)
            to[i] = from[i];
}

static inline void vector_zero(long count, double *x)
{
    if (count >= BULK)
        bulk_copy(count, NULL, x);
    else
        for (long i = 0; i < count; i++)
            x[i] = 0;
}

/* Copies `dim` components, and sets the rest of the three to zero. */
static inline void vector_pad(int dim, const double *from, double to[3])
{
    for (int i = 0; i < 3; i++)
        to[i] = i < dim ? from[i] : 0;
}

static inline void vector_cross(const double a[3], const double b[3], double product[3])
{
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

#endif
