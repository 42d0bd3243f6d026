/* The long forms of base/vector.h, which calls them: in lanes, and on several threads. A sum is always taken
 * in the same order. */
#ifndef FLOTSAM_BASE_BULK_H
#define FLOTSAM_BASE_BULK_H

enum { BULK = 256 }; /* the least count that is worth it */

double bulk_dot(long count, const double *a, const double *b);
double bulk_distance(long count, const double *a, const double *b);
double bulk_largest(long count, const double *a);
/* Zero, unless an entry is NaN or infinite. */
double bulk_taint(long count, const double *a);

void bulk_add(long count, double factor, const double *x, double *y);
void bulk_scale(long count, double factor, double *x);
/* `from` may be NULL, for zeros. */
void bulk_copy(long count, const double *from, double *to);

#endif
