/* A square sparse matrix, summed from dense blocks, and its LU factors from UMFPACK. */
#ifndef FLOTSAM_SOLVE_SPARSE_H
#define FLOTSAM_SOLVE_SPARSE_H

#include "base/error.h"

typedef struct Sparse Sparse;

/* Block b couples the unknowns indices[b][width]; a negative index is left out. The indices are copied.
 * The pattern and its ordering are made once. The matrix starts at zero. */
Sparse *sparse_new(int size, int block_count, int width, const int *indices);
void sparse_free(Sparse *matrix);

void sparse_zero(Sparse *matrix);
/* values is [width][width], by rows. */
void sparse_add(Sparse *matrix, int block, const double *values);
void sparse_add_diagonal(Sparse *matrix, int index, double value);

/* A row that is all zeros gets a one on its diagonal. The factors stay until the next call. */
bool sparse_factor(Sparse *matrix, Error *error);
/* Drops the factors, and all memory of how they were used. */
void sparse_drop_factors(Sparse *matrix);
/* Whether the factors look like serving enough solves to repay packing them, and there is room. Of the first
 * factors, only the caller can tell whether they are `lasting`. */
bool sparse_worth_packing(const Sparse *matrix, bool recurring);
/* Later solves are about twice as fast, and differ by rounding. Factors rounded to `single` precision are
 * nearly twice as fast again. Packing again replaces the earlier form. */
void sparse_pack(Sparse *matrix, bool single);
/* With the last factors. right and solution are [size], and may be the same array. */
void sparse_solve(Sparse *matrix, const double *right, double *solution);
void sparse_solve_transposed(Sparse *matrix, const double *right, double *solution);
/* How many solves the last factorisation was worth, from counts of operations, so that runs repeat. */
double sparse_factor_cost(const Sparse *matrix);

#endif
