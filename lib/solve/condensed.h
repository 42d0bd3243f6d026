/* A matrix with two unknowns at each node of a mesh of triangles that are split into three Q2 cells. The
 * seven nodes inside each triangle are eliminated first (static condensation). That leaves a Schur complement
 * on the triangles' edges with two fifths of the unknowns. It is factored by LU or, at a fraction of the
 * cost, replaced by its symmetric part and factored by Cholesky's method. */
#ifndef FLOTSAM_SOLVE_CONDENSED_H
#define FLOTSAM_SOLVE_CONDENSED_H

#include "solve/sparse.h"

enum { TRIANGLE_CELLS = 3, QUAD_NODES = 9, QUAD_UNKNOWNS = 2 * QUAD_NODES };

typedef struct CondensedMatrix CondensedMatrix;

/* `cells` [cell_count][QUAD_NODES] has -1 for a node without unknowns. Returns NULL unless cells 3t to 3t + 2
 * form a triangle, each has its node 0 at a corner of that, and all the inner nodes have unknowns. */
CondensedMatrix *condensed_new(int node_count, int cell_count, const int *cells);
void condensed_free(CondensedMatrix *matrix);

/* Sets a triangle's entries, and eliminates its inner nodes without pivoting. `blocks` is
 * [TRIANGLE_CELLS][QUAD_UNKNOWNS][QUAD_UNKNOWNS], and its row i QUAD_NODES + a is component i at node a. */
void condensed_set(CondensedMatrix *matrix, long triangle, const double *blocks);
/* Factors the Schur complement, once every triangle has been set. If `symmetric`, and its symmetric part is
 * positive definite, only that part is factored. */
bool condensed_factor(CondensedMatrix *matrix, bool symmetric, Error *error);
/* The matrix that holds the Schur complement's LU factors, or NULL if the latest factor is Cholesky's. */
Sparse *condensed_lu(const CondensedMatrix *matrix);
/* The cost of the latest factorisation, as a number of solves. */
double condensed_factor_cost(const CondensedMatrix *matrix);
/* Replaces a right-hand side [node_count][2] by the solution. */
void condensed_solve(CondensedMatrix *matrix, double *vector);

#endif
