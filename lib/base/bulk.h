/* The operations of base/vector.h for long arrays, with SIMD and threads. Call the vector_ functions, which
 * come here for arrays of at least BULK entries. The order of each sum depends only on the count, so results
 * do not depend on the processor or on the number of threads. */
#ifndef FLOTSAM_BASE_BULK_H
#define FLOTSAM_BASE_BULK_H

enum { BULK = 256 }; /* the shortest array for which these are faster than a plain loop */

double bulk_dot(long count, const double *a, const double *b);
double bulk_distance(long count, const double *a, const double *b);
/* The largest magnitude. */
double bulk_largest(long count, const double *a);
/* A test of finiteness: the sum of 0 a[i], which is zero unless an entry is NaN or infinite. */
double bulk_taint(long count, const double *a);

/* y += factor x */
void bulk_add(long count, double factor, const double *x, double *y);
void bulk_scale(long count, double factor, double *x);
/* If `from` is NULL, `to` is filled with zeros. */
void bulk_copy(long count, const double *from, double *to);

#endif
