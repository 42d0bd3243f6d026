/* A triangle's unknowns are numbered with the outer ones first, and are eliminated from the last backwards,
 * so that every update is to the start of a row. The outer unknown i OUTER_NODES + a is component i at outer
 * node a, as in a block of solve/cholesky.h. */
#include "solve/condensed.h"

#include "base/memory.h"
#include "base/multiversion.h"
#include "base/profile.h"
#include "base/vector.h"
#include "solve/cholesky.h"

#include <string.h>

enum { OUTER_NODES = 12, INNER_NODES = 7, TRIANGLE_USES = TRIANGLE_CELLS * QUAD_NODES };
enum { OUTER = 2 * OUTER_NODES, INNER = 2 * INNER_NODES, BOTH = OUTER + INNER };
/* Rows are padded with zeros to a whole number of SIMD vectors. */
enum {
    ROW_LANES = 4,
    ROW_VECTORS = (BOTH + ROW_LANES - 1) / ROW_LANES,
    ROW_LENGTH = ROW_VECTORS * ROW_LANES
};
typedef double RowVector
    __attribute__((vector_size(ROW_LANES * sizeof(double)), aligned(sizeof(double)), may_alias));

typedef struct {
    int inner[INNER_NODES];
    unsigned char
        slots[TRIANGLE_USES]; /* each cell's nodes, as an outer node or OUTER_NODES + an inner one */
} TriangleNodes;

/* For each inner unknown k, the entries before the diagonal in its column and its row at the time of its
 * elimination, divided by the pivot. */
typedef struct {
    double columns[INNER][ROW_LENGTH], rows[INNER][ROW_LENGTH];
    double reciprocals[INNER + 2]; /* of the pivots */
} TriangleFactors;

struct CondensedMatrix {
    int triangle_count, outer_count;
    TriangleNodes *triangles;
    int *outer;       /* [triangle_count][OUTER_NODES]: indices into outer_nodes, or -1 */
    int *outer_nodes; /* [outer_count] */
    TriangleFactors *factors;
    double *complements; /* [triangle_count][OUTER][OUTER] */
    double *work;        /* [1 + outer_count][2]: the first pair stands for the nodes without unknowns */
    Cholesky *cholesky;  /* these two are made when first needed */
    Sparse *lu;
    bool symmetric; /* the latest factor is Cholesky's */
};

/* The position of a node in a list, to which it is added if it is new; or -1 if the list is full. */
static int find_or_append(int node, int capacity, int *list, int *count)
{
    for (int k = 0; k < *count; k++)
        if (list[k] == node)
            return k;
    if (*count == capacity)
        return -1;
    list[*count] = node;
    return (*count)++;
}

/* Sorts the nodes of three cells into outer and inner ones. Returns false if they do not form a triangle. */
static bool list_nodes(const int *cells, TriangleNodes *triangle, int *outer)
{
    int inner_count = 0, outer_count = 0;
    for (int k = 0; k < TRIANGLE_USES; k++) {
        const bool inside = k % 3 && k % QUAD_NODES / 3;
        const int slot = inside ? find_or_append(cells[k], INNER_NODES, triangle->inner, &inner_count)
                                : find_or_append(cells[k], OUTER_NODES, outer, &outer_count);
        if (slot < 0 || (inside && cells[k] < 0))
            return false;
        triangle->slots[k] = (unsigned char)(inside ? OUTER_NODES + slot : slot);
    }
    while (outer_count < OUTER_NODES)
        outer[outer_count++] = -1;
    return inner_count == INNER_NODES;
}

/* Numbers the outer nodes. Returns false if an inner node belongs to another triangle too. */
static bool number_outer_nodes(CondensedMatrix *matrix, int node_count)
{
    int *numbers = NEW(int, node_count); /* -1 for an inner node, and 1 + its number for an outer one */
    bool ok = true;
    for (int t = 0; t < matrix->triangle_count; t++)
        for (int a = 0; a < INNER_NODES; a++)
            ok &= !numbers[matrix->triangles[t].inner[a]]--;
    for (long k = 0; ok && k < (long)matrix->triangle_count * OUTER_NODES; k++) {
        const int node = matrix->outer[k];
        if (node < 0)
            continue;
        if (!numbers[node]) {
            matrix->outer_nodes[matrix->outer_count++] = node;
            numbers[node] = matrix->outer_count;
        }
        ok = numbers[node] > 0;
        matrix->outer[k] = numbers[node] - 1;
    }
    free(numbers);
    return ok;
}

CondensedMatrix *condensed_new(int node_count, int cell_count, const int *cells)
{
    const long count = cell_count / TRIANGLE_CELLS;
    CondensedMatrix *matrix = NEW(CondensedMatrix, 1);
    *matrix = (CondensedMatrix){.triangle_count = (int)count,
                                .triangles = NEW(TriangleNodes, count),
                                .outer = NEW(int, count *OUTER_NODES),
                                .outer_nodes = NEW(int, node_count)};
    bool ok = cell_count % TRIANGLE_CELLS == 0;
    for (long t = 0; ok && t < count; t++)
        ok = list_nodes(cells + t * TRIANGLE_USES, &matrix->triangles[t], matrix->outer + t * OUTER_NODES);
    if (!ok || !number_outer_nodes(matrix, node_count)) {
        condensed_free(matrix);
        return NULL;
    }
    matrix->factors = RESIZE(TriangleFactors, NULL, count);
    matrix->complements = RESIZE(double, NULL, count *OUTER *OUTER);
    matrix->work = NEW(double, 2L * (1 + matrix->outer_count));
    return matrix;
}

void condensed_free(CondensedMatrix *matrix)
{
    if (!matrix)
        return;
    cholesky_free(matrix->cholesky);
    sparse_free(matrix->lu);
    free(matrix->triangles);
    free(matrix->outer);
    free(matrix->outer_nodes);
    free(matrix->factors);
    free(matrix->complements);
    free(matrix->work);
    free(matrix);
}

INLINE void assemble_triangle(const TriangleNodes *triangle, const double *blocks,
                              double (*dense)[ROW_LENGTH])
{
    for (long c = 0; c < TRIANGLE_CELLS; c++) {
        int unknowns[QUAD_UNKNOWNS];
        for (int k = 0; k < QUAD_UNKNOWNS; k++) {
            const int slot = triangle->slots[c * QUAD_NODES + k % QUAD_NODES], i = k / QUAD_NODES;
            unknowns[k] = slot < OUTER_NODES ? i * OUTER_NODES + slot : 2 * slot + i;
        }
        for (long a = 0; a < QUAD_UNKNOWNS; a++)
            for (long b = 0; b < QUAD_UNKNOWNS; b++)
                dense[unknowns[a]][unknowns[b]] += blocks[(c * QUAD_UNKNOWNS + a) * QUAD_UNKNOWNS + b];
    }
}

/* Eliminates from row i the inner unknowns after it, whose own rows are finished. The loops have constant
 * bounds once they are unrolled, so the row stays in registers. */
INLINE void reduce_row(TriangleFactors *factors, int i, double *row)
{
    RowVector x[ROW_VECTORS];
    for (int v = 0; v < ROW_VECTORS; v++)
        x[v] = ((const RowVector *)row)[v];
#pragma GCC unroll 14
    for (int k = BOTH - 1; k >= OUTER; k--) {
        if (k <= i)
            break;
        const double entry = x[k / ROW_LANES][k % ROW_LANES];
        factors->columns[k - OUTER][i] = entry * factors->reciprocals[k - OUTER];
#pragma GCC unroll 10
        for (int v = 0; v * ROW_LANES < k; v++)
            x[v] -= entry * ((const RowVector *)factors->rows[k - OUTER])[v];
    }
    for (int v = 0; v < ROW_VECTORS; v++)
        ((RowVector *)row)[v] = x[v];
}

MULTIVERSIONED static void eliminate(const TriangleNodes *triangle, const double *blocks,
                                     TriangleFactors *factors, double *complement)
{
    double dense[BOTH][ROW_LENGTH] = {{0}};
    assemble_triangle(triangle, blocks, dense);
    memset(factors, 0, sizeof *factors);
    for (int i = BOTH - 1; i >= OUTER; i--) {
        reduce_row(factors, i, dense[i]);
        const double reciprocal = factors->reciprocals[i - OUTER] = 1 / dense[i][i];
        for (int j = 0; j < i; j++)
            factors->rows[i - OUTER][j] = dense[i][j] * reciprocal;
    }
    for (int i = 0; i < OUTER; i++) {
        reduce_row(factors, i, dense[i]);
        memcpy(complement + (long)i * OUTER, dense[i], OUTER * sizeof(double));
    }
}

void condensed_set(CondensedMatrix *matrix, long triangle, const double *blocks)
{
    eliminate(&matrix->triangles[triangle], blocks, &matrix->factors[triangle],
              matrix->complements + triangle * OUTER * OUTER);
}

static bool factor_symmetric_part(CondensedMatrix *matrix)
{
    if (matrix->cholesky)
        cholesky_zero(matrix->cholesky);
    else
        matrix->cholesky =
            cholesky_new(matrix->outer_count, 2, matrix->triangle_count, OUTER_NODES, matrix->outer);
    if (!matrix->cholesky)
        return false;
    for (int t = 0; t < matrix->triangle_count; t++)
        cholesky_add(matrix->cholesky, t, matrix->complements + (long)t * OUTER * OUTER);
    return cholesky_factor(matrix->cholesky);
}

static Sparse *make_lu(const CondensedMatrix *matrix)
{
    int *indices = NEW(int, (long)matrix->triangle_count *OUTER);
    for (long k = 0; k < (long)matrix->triangle_count * OUTER; k++) {
        const int node = matrix->outer[k / OUTER * OUTER_NODES + k % OUTER_NODES];
        indices[k] = node < 0 ? -1 : 2 * node + (int)(k / OUTER_NODES % 2);
    }
    Sparse *lu = sparse_new(2 * matrix->outer_count, matrix->triangle_count, OUTER, indices);
    free(indices);
    return lu;
}

bool condensed_factor(CondensedMatrix *matrix, bool symmetric, Error *error)
{
    if ((matrix->symmetric = symmetric && factor_symmetric_part(matrix)))
        return true;
    if (matrix->lu)
        sparse_zero(matrix->lu);
    else
        matrix->lu = make_lu(matrix);
    for (int t = 0; t < matrix->triangle_count; t++)
        sparse_add(matrix->lu, t, matrix->complements + (long)t * OUTER * OUTER);
    return sparse_factor(matrix->lu, error);
}

Sparse *condensed_lu(const CondensedMatrix *matrix)
{
    return matrix->symmetric ? NULL : matrix->lu;
}

double condensed_factor_cost(const CondensedMatrix *matrix)
{
    return matrix->symmetric ? cholesky_factor_cost(matrix->cholesky) : sparse_factor_cost(matrix->lu);
}

/* Forward substitution in each triangle, which changes the inner part of `vector` and adds to `outer`. */
MULTIVERSIONED static void condense_right_side(const CondensedMatrix *matrix, double *vector, double *outer)
{
    for (long t = 0; t < matrix->triangle_count; t++) {
        const TriangleFactors *factors = &matrix->factors[t];
        const int *inner = matrix->triangles[t].inner, *nodes = matrix->outer + t * OUTER_NODES;
        RowVector x[ROW_VECTORS] = {{0}};
#pragma GCC unroll 14
        for (int k = BOTH - 1; k >= OUTER; k--) {
            double *entry = vector + 2L * inner[(k - OUTER) / 2] + k % 2;
            const double value = *entry + x[k / ROW_LANES][k % ROW_LANES];
            *entry = value * factors->reciprocals[k - OUTER];
#pragma GCC unroll 10
            for (int v = 0; v * ROW_LANES < k; v++)
                x[v] -= value * ((const RowVector *)factors->columns[k - OUTER])[v];
        }
#pragma GCC unroll 24
        for (int k = 0; k < OUTER; k++)
            outer[2L * nodes[k % OUTER_NODES] + k / OUTER_NODES] += x[k / ROW_LANES][k % ROW_LANES];
    }
}

/* Back substitution in each triangle, for the inner part of `vector`. */
MULTIVERSIONED static void recover_inner(const CondensedMatrix *matrix, const double *outer, double *vector)
{
    for (long t = matrix->triangle_count - 1; t >= 0; t--) {
        const int *inner = matrix->triangles[t].inner, *nodes = matrix->outer + t * OUTER_NODES;
        double known[OUTER], solved[INNER];
#pragma GCC unroll 24
        for (int k = 0; k < OUTER; k++)
            known[k] = outer[2L * nodes[k % OUTER_NODES] + k / OUTER_NODES];
#pragma GCC unroll 14
        for (int k = 0; k < INNER; k++) {
            const double *row = matrix->factors[t].rows[k];
            double *entry = vector + 2L * inner[k / 2] + k % 2;
            RowVector sum = {0};
#pragma GCC unroll 6
            for (int v = 0; v < OUTER / ROW_LANES; v++)
                sum += ((const RowVector *)row)[v] * ((const RowVector *)known)[v];
            double value = *entry - ((sum[0] + sum[2]) + (sum[1] + sum[3]));
#pragma GCC unroll 14
            for (int j = 0; j < k; j++)
                value -= row[OUTER + j] * solved[j];
            *entry = solved[k] = value;
        }
    }
}

void condensed_solve(CondensedMatrix *matrix, double *vector)
{
    double *outer = matrix->work + 2;
    profile_enter("condensing");
    for (long k = 0; k < matrix->outer_count; k++)
        memcpy(outer + 2 * k, vector + 2L * matrix->outer_nodes[k], 2 * sizeof(double));
    condense_right_side(matrix, vector, outer);
    if (matrix->symmetric)
        cholesky_solve(matrix->cholesky, outer);
    else
        sparse_solve(matrix->lu, outer, outer);
    vector_zero(2, matrix->work);
    recover_inner(matrix, outer, vector);
    for (long k = 0; k < matrix->outer_count; k++)
        memcpy(vector + 2L * matrix->outer_nodes[k], outer + 2 * k, 2 * sizeof(double));
    profile_leave();
}
