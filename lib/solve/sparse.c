#include "solve/sparse.h"

#include "base/available_memory.h"
#include "base/memory.h"
#include "base/profile.h"
#include "base/resources.h"
#include "base/vector.h"
#include "solve/ordering.h"
#include "solve/triangular_factor.h"

#include <umfpack.h>

/* Factors are packed once they have served this many solves, which is about what packing costs; at once, if
 * the factors before them served twice as many. */
enum { PACKING_SOLVES = 12 };
/* Less than this is taken without asking how much memory is free. */
enum { UNCHECKED_BYTES = 1 << 26 };
/* Below these many entries, the two triangles are packed at once, which takes more memory. */
static const double SIDE_BY_SIDE_ENTRIES = 6e7;
/* From these many operations, a factorisation's dense parts are worth sharing among threads. */
static const double THREADED_FLOPS = 2e10;

struct Sparse {
    int size;
    Pattern pattern;
    double *values; /* as the pattern's rows */
    void *symbolic, *numeric;
    double control[UMFPACK_CONTROL];
    double flops, factor_cost;
    Index *integer_work;
    double *work;   /* [2][size] */
    double entries; /* of the factors */
    int solves;     /* with them */
    int served;     /* by the factors before them; 0 if there were none */
    /* Packed, they are P R A Q = L D U, and UMFPACK's own are kept for transposed solves. */
    TriangularFactor *lower, *upper;
    Index *row_order, *column_order;
    double *row_scales, *diagonal;
};

Sparse *sparse_new(int size, int block_count, int width, const int *indices)
{
    Sparse *matrix = NEW(Sparse, 1);
    *matrix = (Sparse){.size = size,
                       .pattern = pattern_make(size, block_count, width, indices),
                       .integer_work = NEW(Index, size),
                       .work = NEW(double, 2L * size)};
    matrix->values = NEW(double, matrix->pattern.starts[size]);
    umfpack_dl_defaults(matrix->control);
    matrix->control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    matrix->control[UMFPACK_ORDERING] = UMFPACK_ORDERING_USER;
    matrix->control[UMFPACK_SINGLETONS] = 0; /* so that the whole matrix is ordered */
    matrix->control[UMFPACK_SYM_PIVOT_TOLERANCE] = 1e-6;
    matrix->control[UMFPACK_IRSTEP] = 0;
    return matrix;
}

static void unpack(Sparse *matrix)
{
    triangular_factor_free(matrix->lower);
    triangular_factor_free(matrix->upper);
    matrix->lower = matrix->upper = NULL;
}

static void drop_factors(Sparse *matrix)
{
    umfpack_dl_free_numeric(&matrix->numeric);
    unpack(matrix);
    matrix->served = matrix->solves;
    matrix->solves = 0;
}

void sparse_drop_factors(Sparse *matrix)
{
    matrix->solves = 0;
    drop_factors(matrix);
}

void sparse_free(Sparse *matrix)
{
    if (!matrix)
        return;
    drop_factors(matrix);
    free(matrix->row_order);
    free(matrix->column_order);
    free(matrix->row_scales);
    free(matrix->diagonal);
    umfpack_dl_free_symbolic(&matrix->symbolic);
    pattern_clear(&matrix->pattern);
    free(matrix->values);
    free(matrix->integer_work);
    free(matrix->work);
    free(matrix);
}

void sparse_zero(Sparse *matrix)
{
    vector_zero(matrix->pattern.starts[matrix->size], matrix->values);
}

void sparse_add(Sparse *matrix, int block, const double *values)
{
    const int width = matrix->pattern.width;
    for (int b = 0; b < width; b++) {
        const long use = (long)block * width + b;
        if (matrix->pattern.indices[use] < 0)
            continue;
        double *column = matrix->values + matrix->pattern.starts[matrix->pattern.indices[use]];
        const int *places = matrix->pattern.places + use * width;
        for (int a = 0; a < width; a++)
            if (matrix->pattern.indices[(long)block * width + a] >= 0)
                column[places[a]] += values[a * width + b];
    }
}

void sparse_add_diagonal(Sparse *matrix, int index, double value)
{
    Index k = matrix->pattern.starts[index];
    while (matrix->pattern.rows[k] != index)
        k++;
    matrix->values[k] += value;
}

static void fill_empty_rows(Sparse *matrix)
{
    vector_zero(matrix->size, matrix->work);
    for (Index k = 0; k < matrix->pattern.starts[matrix->size]; k++)
        matrix->work[matrix->pattern.rows[k]] += fabs(matrix->values[k]);
    for (int i = 0; i < matrix->size; i++)
        if (matrix->work[i] == 0)
            sparse_add_diagonal(matrix, i, 1);
}

static bool fail_memory(const Sparse *matrix, double needed, Error *error)
{
    return fail_input(
        error,
        "the factors of %d unknowns need %s%.3g GB of memory, and %.3g GB is free. Use a coarser mesh, "
        "or PETSc's iterative solver: `make petsc`, then --loop 'remap | mpirun -n 4 fluidstep-petsc "
        "--solver block | "
        "surfstep | bodystep'",
        matrix->size, needed > 0 ? "about " : "more than ", 1e-9 * (needed > 0 ? needed : available_memory()),
        1e-9 * available_memory());
}

static bool explain(const Sparse *matrix, Index status, Error *error)
{
    if (status == UMFPACK_ERROR_out_of_memory || status == UMFPACK_ERROR_ordering_failed)
        return fail_memory(matrix, 0, error);
    if (status == UMFPACK_WARNING_singular_matrix)
        return fail_as(error, FAILURE_SINGULAR,
                       "the linear system is singular; check that the sides hold the fluid in "
                       "every direction");
    return fail_as(error, FAILURE_SYSTEM, "UMFPACK failed with status %ld", (long)status);
}

/* UMFPACK calls this with the pattern in a form of its own, which is not needed. */
// NOLINTNEXTLINE(readability-non-const-parameter)
static int give_order(Index rows, Index columns, Index symmetric, Index *starts, Index *indices, Index *order,
                      void *pattern, double *counts)
{
    (void)rows, (void)columns, (void)symmetric, (void)starts, (void)indices;
    Fill fill = {0};
    const bool ok = ordering_find(pattern, order, &fill);
    counts[0] = fill.longest;
    counts[1] = fill.entries;
    counts[2] = fill.flops;
    return ok;
}

/* UMFPACK's own estimate of its peak allows for any pivoting, and is many times too high. */
static bool analyse(Sparse *matrix, Error *error)
{
    enum { BYTES_AN_ENTRY = 12 };
    double info[UMFPACK_INFO];
    profile_enter("ordering");
    const Index status =
        umfpack_dl_fsymbolic(matrix->size, matrix->size, matrix->pattern.starts, matrix->pattern.rows, NULL,
                             give_order, &matrix->pattern, &matrix->symbolic, matrix->control, info);
    profile_leave();
    if (status != UMFPACK_OK)
        return explain(matrix, status, error);
    matrix->flops = info[UMFPACK_SYMMETRIC_FLOPS];
    const double needed =
        BYTES_AN_ENTRY * (info[UMFPACK_SYMMETRIC_LUNZ] + (double)matrix->pattern.starts[matrix->size]);
    if (needed < UNCHECKED_BYTES || needed < available_memory())
        return true;
    umfpack_dl_free_symbolic(&matrix->symbolic);
    return fail_memory(matrix, needed, error);
}

bool sparse_factor(Sparse *matrix, Error *error)
{
    if (!matrix->size)
        return true;
    if (!vector_finite(matrix->pattern.starts[matrix->size], matrix->values))
        return fail_as(error, FAILURE_NOT_FINITE, "the linear system holds a NaN or an infinity");
    fill_empty_rows(matrix);
    drop_factors(matrix);
    if (!matrix->symbolic && !analyse(matrix, error))
        return false;
    double info[UMFPACK_INFO];
    profile_enter("factoring");
    if (matrix->flops > THREADED_FLOPS)
        threads_assign_to_blas(true);
    const Index status = umfpack_dl_numeric(matrix->pattern.starts, matrix->pattern.rows, matrix->values,
                                            matrix->symbolic, &matrix->numeric, matrix->control, info);
    if (matrix->flops > THREADED_FLOPS)
        threads_assign_to_blas(false);
    profile_leave();
    if (status != UMFPACK_OK)
        return explain(matrix, status, error);
    matrix->entries = info[UMFPACK_LNZ] + info[UMFPACK_UNZ];
    /* Moving the entries costs about 25 solves; the dense arithmetic runs some 10 times a solve's pace. */
    matrix->factor_cost = 25 + info[UMFPACK_FLOPS] / (20 * matrix->entries);
    return true;
}

/* NULL if UMFPACK cannot give the triangle. The upper one needs the diagonal, and the lower brings the rest.
 */
static TriangularFactor *pack_triangle(Sparse *matrix, bool upper, bool single, Index count, Index *divides)
{
    Index *starts = NEW(Index, matrix->size + 1), *indices = RESIZE(Index, NULL, count);
    double *values = RESIZE(double, NULL, count);
    const CompressedLines lines = {matrix->size, starts, indices, values};
    const Index status = upper ? umfpack_dl_get_numeric(NULL, NULL, NULL, starts, indices, values, NULL, NULL,
                                                        matrix->diagonal, NULL, NULL, matrix->numeric)
                               : umfpack_dl_get_numeric(starts, indices, values, NULL, NULL, NULL,
                                                        matrix->row_order, matrix->column_order, NULL,
                                                        divides, matrix->row_scales, matrix->numeric);
    TriangularFactor *triangle = status != UMFPACK_OK ? NULL
                                 : upper ? triangular_factor_upper(&lines, matrix->diagonal, single)
                                         : triangular_factor_lower(&lines, single);
    free(starts);
    free(indices);
    free(values);
    return triangle;
}

void sparse_pack(Sparse *matrix, bool single)
{
    profile_enter("packing factors");
    unpack(matrix);
    Index counts[2], unused[3], divides = 0;
    umfpack_dl_get_lunz(&counts[0], &counts[1], &unused[0], &unused[1], &unused[2], matrix->numeric);
    matrix->row_order = RESIZE(Index, matrix->row_order, matrix->size);
    matrix->column_order = RESIZE(Index, matrix->column_order, matrix->size);
    matrix->row_scales = RESIZE(double, matrix->row_scales, matrix->size);
    matrix->diagonal = RESIZE(double, matrix->diagonal, matrix->size);
#pragma omp parallel for if (matrix->size > THREADED_ENTRIES && matrix->entries < SIDE_BY_SIDE_ENTRIES)
    for (int upper = 0; upper < 2; upper++)
        *(upper ? &matrix->upper : &matrix->lower) =
            pack_triangle(matrix, upper, single, counts[upper], &divides);
    if (!matrix->lower) {
        triangular_factor_free(matrix->upper);
        matrix->upper = NULL;
    }
    for (int i = 0; matrix->upper && i < matrix->size; i++) {
        matrix->row_scales[i] = divides ? matrix->row_scales[i] : 1 / matrix->row_scales[i];
        matrix->diagonal[i] = 1 / matrix->diagonal[i];
    }
    profile_leave();
}

bool sparse_worth_packing(const Sparse *matrix, bool recurring)
{
    enum { BYTES_AN_ENTRY = 24 };
    const double needed = BYTES_AN_ENTRY * matrix->entries;
    const bool busy = matrix->served ? matrix->served > 2 * PACKING_SOLVES : recurring;
    return matrix->numeric && !matrix->lower && (busy || matrix->solves >= PACKING_SOLVES) &&
           (needed < UNCHECKED_BYTES || 2 * needed < available_memory());
}

static void solve(Sparse *matrix, Index system, const double *right, double *solution)
{
    if (!matrix->size)
        return;
    vector_copy(matrix->size, right, matrix->work);
    umfpack_dl_wsolve(system, NULL, NULL, NULL, solution, matrix->work, matrix->numeric, matrix->control,
                      NULL, matrix->integer_work, matrix->work + matrix->size);
    profile_traffic(sizeof(double) * matrix->entries);
}

static void solve_packed(Sparse *matrix, const double *right, double *solution)
{
    double *x = matrix->work;
#pragma omp parallel for if (matrix->size > THREADED_ENTRIES)
    for (int i = 0; i < matrix->size; i++)
        x[i] = right[matrix->row_order[i]] * matrix->row_scales[matrix->row_order[i]];
    triangular_factor_solve(matrix->lower, x);
#pragma omp parallel for if (matrix->size > THREADED_ENTRIES)
    for (int i = 0; i < matrix->size; i++)
        x[i] *= matrix->diagonal[i];
    triangular_factor_solve(matrix->upper, x);
#pragma omp parallel for if (matrix->size > THREADED_ENTRIES)
    for (int i = 0; i < matrix->size; i++)
        solution[matrix->column_order[i]] = x[i];
    profile_traffic(triangular_factor_bytes(matrix->lower) + triangular_factor_bytes(matrix->upper));
}

void sparse_solve(Sparse *matrix, const double *right, double *solution)
{
    profile_enter("solving with factors");
    matrix->solves++;
    if (matrix->upper)
        solve_packed(matrix, right, solution);
    else
        solve(matrix, UMFPACK_A, right, solution);
    profile_leave();
}

void sparse_solve_transposed(Sparse *matrix, const double *right, double *solution)
{
    solve(matrix, UMFPACK_At, right, solution);
}

double sparse_factor_cost(const Sparse *matrix)
{
    return matrix->factor_cost;
}
