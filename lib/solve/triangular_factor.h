/* A triangular factor with a unit diagonal, packed for solving: four rows side by side, over the union of
 * their columns, so that a solve is one stream of vector operations. Rows in separate branches of the
 * elimination tree go to separate threads. */
#ifndef FLOTSAM_SOLVE_TRIANGULAR_FACTOR_H
#define FLOTSAM_SOLVE_TRIANGULAR_FACTOR_H

#include <stdbool.h>
#include <stdint.h>

/* Line k of a triangle holds indices[starts[k] .. starts[k + 1]), ascending, none of them beyond k. */
typedef struct {
    int size;
    const int64_t *starts, *indices;
    const double *values;
} CompressedLines;

typedef struct TriangularFactor TriangularFactor;

/* The lines are the rows of a lower triangle, or else the columns of an upper one, whose rows are divided by
 * `diagonal` [size]. Entries on the diagonal are ignored. If `single`, the others are kept in single
 * precision; the arithmetic is always in double. */
TriangularFactor *triangular_factor_lower(const CompressedLines *rows, bool single);
TriangularFactor *triangular_factor_upper(const CompressedLines *columns, const double *diagonal,
                                          bool single);
void triangular_factor_free(TriangularFactor *triangle);

/* In place. */
void triangular_factor_solve(const TriangularFactor *triangle, double *x);
/* What a solve reads. */
double triangular_factor_bytes(const TriangularFactor *triangle);

#endif
