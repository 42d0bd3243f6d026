#include "solve/sparse.h"

#include "base/memory.h"
#include "base/vector.h"

#include <umfpack.h>

typedef SuiteSparse_long Index;

/* Nested dissection takes longer to find than minimum degree, and repays that from about this size. */
enum { DISSECTED_SIZE = 20000 };

struct Sparse {
    int size, width;
    Index *starts, *rows; /* compressed columns */
    double *values;
    int *indices; /* [block_count][width] */
    int *places;  /* [block_count][width][width]: each entry's place within its column */
    void *symbolic, *numeric;
    double control[UMFPACK_CONTROL];
    double factor_cost;
    Index *integer_work;
    double *work; /* [2][size] */
};

static int ascending(const void *a, const void *b)
{
    const Index first = *(const Index *)a, second = *(const Index *)b;
    return (first > second) - (first < second);
}

/* uses[starts[j] .. starts[j + 1]) are the places in `indices` that hold unknown j. */
static long *list_uses(const Sparse *matrix, long entries, long *starts)
{
    long *uses = NEW(long, entries);
    for (long e = 0; e < entries; e++)
        if (matrix->indices[e] >= 0)
            starts[matrix->indices[e]]++;
    for (int j = 0; j < matrix->size; j++)
        starts[j + 1] += starts[j];
    for (long e = entries - 1; e >= 0; e--)
        if (matrix->indices[e] >= 0)
            uses[--starts[matrix->indices[e]]] = e;
    return uses;
}

/* Lists column j's rows, which the blocks at `uses` give. `mark` [size] is -1 before and after. */
static void make_column(Sparse *matrix, int j, const long *uses, long use_count, int *mark)
{
    const int width = matrix->width;
    Index *rows = matrix->rows + matrix->starts[j];
    int count = 1;
    rows[0] = j;
    mark[j] = 0;
    for (long u = 0; u < use_count; u++)
        for (int a = 0; a < width; a++) {
            const int i = matrix->indices[uses[u] / width * width + a];
            if (i >= 0 && mark[i] < 0) {
                mark[i] = 0;
                rows[count++] = i;
            }
        }
    qsort(rows, (size_t)count, sizeof(Index), ascending);
    for (int k = 0; k < count; k++)
        mark[rows[k]] = k;
    for (long u = 0; u < use_count; u++)
        for (int a = 0; a < width; a++) {
            const int i = matrix->indices[uses[u] / width * width + a];
            matrix->places[uses[u] * width + a] = i < 0 ? -1 : mark[i];
        }
    for (int k = 0; k < count; k++)
        mark[rows[k]] = -1;
    matrix->starts[j + 1] = matrix->starts[j] + count;
}

Sparse *sparse_new(int size, int block_count, int width, const int *indices)
{
    const long entries = (long)block_count * width;
    Sparse *matrix = NEW(Sparse, 1);
    *matrix = (Sparse){.size = size,
                       .width = width,
                       .starts = NEW(Index, size + 1),
                       .rows = RESIZE(Index, NULL, entries * width + size),
                       .indices = COPY(int, indices, entries),
                       .places = NEW(int, entries *width),
                       .integer_work = NEW(Index, size),
                       .work = NEW(double, 2L * size)};
    long *starts = NEW(long, size + 1), *uses = list_uses(matrix, entries, starts);
    int *mark = NEW(int, size);
    for (int i = 0; i < size; i++)
        mark[i] = -1;
    for (int j = 0; j < size; j++)
        make_column(matrix, j, uses + starts[j], starts[j + 1] - starts[j], mark);
    free(mark);
    free(uses);
    free(starts);
    matrix->rows = RESIZE(Index, matrix->rows, matrix->starts[size]);
    matrix->values = NEW(double, matrix->starts[size]);
    umfpack_dl_defaults(matrix->control);
    matrix->control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    matrix->control[UMFPACK_ORDERING] = size < DISSECTED_SIZE ? UMFPACK_ORDERING_AMD : UMFPACK_ORDERING_METIS;
    matrix->control[UMFPACK_SYM_PIVOT_TOLERANCE] = 1e-6;
    matrix->control[UMFPACK_IRSTEP] = 0;
    return matrix;
}

void sparse_free(Sparse *matrix)
{
    if (!matrix)
        return;
    umfpack_dl_free_numeric(&matrix->numeric);
    umfpack_dl_free_symbolic(&matrix->symbolic);
    free(matrix->starts);
    free(matrix->rows);
    free(matrix->values);
    free(matrix->indices);
    free(matrix->places);
    free(matrix->integer_work);
    free(matrix->work);
    free(matrix);
}

void sparse_zero(Sparse *matrix)
{
    vector_zero(matrix->starts[matrix->size], matrix->values);
}

void sparse_add(Sparse *matrix, int block, const double *values)
{
    const int width = matrix->width;
    for (int b = 0; b < width; b++) {
        const long use = (long)block * width + b;
        if (matrix->indices[use] < 0)
            continue;
        double *column = matrix->values + matrix->starts[matrix->indices[use]];
        const int *places = matrix->places + use * width;
        for (int a = 0; a < width; a++)
            if (places[a] >= 0)
                column[places[a]] += values[a * width + b];
    }
}

void sparse_add_diagonal(Sparse *matrix, int index, double value)
{
    Index k = matrix->starts[index];
    while (matrix->rows[k] != index)
        k++;
    matrix->values[k] += value;
}

static void fill_empty_rows(Sparse *matrix)
{
    vector_zero(matrix->size, matrix->work);
    for (Index k = 0; k < matrix->starts[matrix->size]; k++)
        matrix->work[matrix->rows[k]] += fabs(matrix->values[k]);
    for (int i = 0; i < matrix->size; i++)
        if (matrix->work[i] == 0)
            sparse_add_diagonal(matrix, i, 1);
}

static bool explain(const Sparse *matrix, Index status, Error *error)
{
    if (status == UMFPACK_ERROR_out_of_memory)
        return fail_compute(error, "the factors of %d unknowns do not fit in memory; use a coarser mesh",
                            matrix->size);
    if (status == UMFPACK_WARNING_singular_matrix)
        return fail_compute(error, "the linear system is singular; check that the sides hold the fluid in "
                                   "every direction");
    return fail_compute(error, "UMFPACK failed with status %ld", (long)status);
}

bool sparse_factor(Sparse *matrix, Error *error)
{
    if (!matrix->size)
        return true;
    if (!vector_finite(matrix->starts[matrix->size], matrix->values))
        return fail_compute(error, "the linear system holds a NaN or an infinity");
    fill_empty_rows(matrix);
    double info[UMFPACK_INFO];
    Index status = UMFPACK_OK;
    umfpack_dl_free_numeric(&matrix->numeric);
    if (!matrix->symbolic)
        status = umfpack_dl_symbolic(matrix->size, matrix->size, matrix->starts, matrix->rows, NULL,
                                     &matrix->symbolic, matrix->control, info);
    if (status == UMFPACK_OK)
        status = umfpack_dl_numeric(matrix->starts, matrix->rows, matrix->values, matrix->symbolic,
                                    &matrix->numeric, matrix->control, info);
    if (status != UMFPACK_OK)
        return explain(matrix, status, error);
    /* Moving the entries costs about 15 solves; the dense arithmetic runs some 20 times a solve's pace. */
    matrix->factor_cost = 15 + info[UMFPACK_FLOPS] / (40 * (info[UMFPACK_LNZ] + info[UMFPACK_UNZ]));
    return true;
}

static void solve(Sparse *matrix, Index system, const double *right, double *solution)
{
    if (!matrix->size)
        return;
    vector_copy(matrix->size, right, matrix->work);
    umfpack_dl_wsolve(system, NULL, NULL, NULL, solution, matrix->work, matrix->numeric, matrix->control,
                      NULL, matrix->integer_work, matrix->work + matrix->size);
}

void sparse_solve(Sparse *matrix, const double *right, double *solution)
{
    solve(matrix, UMFPACK_A, right, solution);
}

void sparse_solve_transposed(Sparse *matrix, const double *right, double *solution)
{
    solve(matrix, UMFPACK_At, right, solution);
}

double sparse_factor_cost(const Sparse *matrix)
{
    return matrix->factor_cost;
}
