/* A square sparse matrix that is assembled from dense blocks, and its LU factorisation by UMFPACK. Factors
 * that serve many solves can be "packed": copied into the faster layout of solve/triangular_factor.h. */
#ifndef FLOTSAM_SOLVE_SPARSE_H
#define FLOTSAM_SOLVE_SPARSE_H

#include "base/error.h"

typedef struct Sparse Sparse;

/* Sets `control` [UMFPACK_CONTROL] for a matrix with a symmetric pattern, which its caller orders. */
void sparse_set_controls(double *control);

/* Makes a zero matrix of `size` unknowns. `indices` [block_count][width] lists the unknowns that each block
 * couples, and is copied; a negative index is left out. The sparsity pattern and its ordering are computed
 * only once. */
Sparse *sparse_new(int size, int block_count, int width, const int *indices);
void sparse_free(Sparse *matrix);

void sparse_zero(Sparse *matrix);
/* Adds `values` [width][width], stored by rows, to the entries of one block. */
void sparse_add(Sparse *matrix, int block, const double *values);
void sparse_add_diagonal(Sparse *matrix, int index, double value);

/* Factors the matrix, after putting a 1 on the diagonal of any row that is all zeros. The factors remain
 * valid until the next factorisation, even if the entries change. */
bool sparse_factor(Sparse *matrix, Error *error);
/* Frees the factors, and resets the counts of solves that sparse_worth_packing uses. */
void sparse_drop_factors(Sparse *matrix);
/* Whether the factors are not yet packed, are likely to repay packing, and would fit in memory. They are
 * likely to repay it once they have served 12 solves, or at once if the previous factors served more than 24.
 * If there were no previous factors, the caller's `recurring` says whether many solves are expected. */
bool sparse_worth_packing(const Sparse *matrix, bool recurring);
/* Packs the factors. Later solves are about twice as fast, and differ only by rounding. In `single` precision
 * they are nearly twice as fast again. Packing a second time replaces the first copy. */
void sparse_pack(Sparse *matrix, bool single);
/* Solve with the latest factors, or their transpose. `right` and `solution` are [size], and may be the same
 * array. */
void sparse_solve(Sparse *matrix, const double *right, double *solution);
void sparse_solve_transposed(Sparse *matrix, const double *right, double *solution);
/* The cost of the latest factorisation, as a number of solves. It comes from operation counts and not from a
 * clock, so that runs are reproducible. */
double sparse_factor_cost(const Sparse *matrix);

#endif
