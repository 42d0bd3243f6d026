/* A symmetric positive definite sparse matrix that is assembled from dense blocks, and its supernodal
 * Cholesky factorisation by CHOLMOD. The unknowns come in equal groups, such as the components at a node, and
 * component i of group g is unknown g group_size + i. Only the graph of the groups is ordered and analysed,
 * so a new matrix costs much less than one of solve/sparse.h. */
#ifndef FLOTSAM_SOLVE_CHOLESKY_H
#define FLOTSAM_SOLVE_CHOLESKY_H

#include <stdbool.h>

typedef struct Cholesky Cholesky;

/* Makes a zero matrix. `groups` [block_count][width] lists the groups that each block couples, and is copied;
 * a negative one is left out. Returns NULL if there are no groups, or if CHOLMOD runs out of memory. */
Cholesky *cholesky_new(int group_count, int group_size, int block_count, int width, const int *groups);
/* The same, but the last `border` groups are eliminated after all the others, for cholesky_schur. */
Cholesky *cholesky_new_bordered(int group_count, int border, int group_size, int block_count, int width,
                                const int *groups);
void cholesky_free(Cholesky *matrix);

void cholesky_zero(Cholesky *matrix);
/* Adds the symmetric part of `values` [group_size width][group_size width] to the entries of one block. Row
 * i width + a of `values` is component i of the block's group a. */
void cholesky_add(Cholesky *matrix, int block, const double *values);
/* Adds v v' to the entries of one block, for each of the `vectors` [count][used][group_size]. The block must
 * list its `used` groups before any negative ones. */
void cholesky_add_squares(Cholesky *matrix, int block, int count, const double *vectors);
/* `values` is [group_count][group_size]. */
void cholesky_add_diagonal(Cholesky *matrix, const double *values);

/* Returns false if the matrix is not finite and positive definite, or if memory runs out. */
bool cholesky_factor(Cholesky *matrix);
/* Replaces a right-hand side [group_count][group_size] by the solution, with the latest factor. */
void cholesky_solve(Cholesky *matrix, double *vector);
/* Sets `schur` [group_size border][group_size border] to the Schur complement of the other unknowns, from the
 * latest factor. */
void cholesky_schur(const Cholesky *matrix, double *schur);
/* The cost of a factorisation, as a number of solves. It comes from operation counts. */
double cholesky_factor_cost(const Cholesky *matrix);

#endif
