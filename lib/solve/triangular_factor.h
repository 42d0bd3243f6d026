/* A sparse triangular factor with a unit diagonal, stored for fast forward or back substitution. Four
 * consecutive rows form a panel, which is stored as dense over the union of their columns, so that a solve is
 * one sequential stream of SIMD operations. Independent subtrees of the elimination tree are solved on
 * separate threads (level scheduling). */
#ifndef FLOTSAM_SOLVE_TRIANGULAR_FACTOR_H
#define FLOTSAM_SOLVE_TRIANGULAR_FACTOR_H

#include <stdbool.h>
#include <stdint.h>

/* A borrowed triangular matrix in compressed form, in which a "line" is a row of L or a column of U. Line k
 * has the entries from starts[k] to starts[k + 1] - 1. Their indices ascend, and are at most k. */
typedef struct {
    int size;
    const int64_t *starts, *indices;
    const double *values;
} CompressedLines;

typedef struct TriangularFactor TriangularFactor;

/* These copy L from its rows, or U from its columns. Each row of U is divided by its entry of `diagonal`
 * [size]. Entries on the diagonal are ignored. If `single`, the entries are stored in single precision; the
 * arithmetic is always in double. */
TriangularFactor *triangular_factor_lower(const CompressedLines *rows, bool single);
TriangularFactor *triangular_factor_upper(const CompressedLines *columns, const double *diagonal,
                                          bool single);
void triangular_factor_free(TriangularFactor *factor);

/* Replaces the right-hand side x [size] by the solution. */
void triangular_factor_solve(const TriangularFactor *factor, double *x);
/* The bytes of entries and indices that one solve reads. */
double triangular_factor_bytes(const TriangularFactor *factor);

#endif
