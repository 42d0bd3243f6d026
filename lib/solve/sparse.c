/* Drives UMFPACK's symmetric strategy with the ordering of solve/ordering.h. The symbolic analysis is done
 * once, and each factorisation repeats only the numeric phase. */
#include "solve/sparse.h"

#include "base/available_memory.h"
#include "base/memory.h"
#include "base/profile.h"
#include "base/resources.h"
#include "base/vector.h"
#include "solve/ordering.h"
#include "solve/triangular_factor.h"

#include <umfpack.h>

/* Packing costs about as much as this many solves. */
enum { PACKING_SOLVES = 12 };
/* An allocation smaller than this is made without checking the available memory. */
enum { UNCHECKED_BYTES = 1 << 26 };
/* With fewer entries than this, L and U are packed on two threads at once, which takes more memory. */
static const double PARALLEL_PACKING_ENTRIES = 6e7;
/* A factorisation with more operations than this lets BLAS use several threads. */
static const double THREADED_FLOPS = 2e10;

struct Sparse {
    int size;
    Pattern pattern;
    double *values;           /* the entries, in the order of pattern.rows */
    void *symbolic, *numeric; /* UMFPACK's analysis and factors */
    double control[UMFPACK_CONTROL];
    double flops, factor_cost;
    Index *integer_work;
    double *work;        /* [2][size] */
    double entries;      /* in L and U together */
    int solves;          /* with the present factors */
    int previous_solves; /* solves with the previous factors; 0 if there were none */
    /* The packed factors are P R A Q = L D U, with permutations P and Q, a row scaling R, and unit diagonals
     * in L and U. UMFPACK's own factors are kept as well, for transposed solves. */
    TriangularFactor *lower, *upper; /* NULL until packed */
    Index *row_order, *column_order; /* [size]: P and Q */
    double *row_scales, *diagonal;   /* [size]: R and D^-1 */
};

void sparse_set_controls(double *control)
{
    umfpack_dl_defaults(control);
    control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
    control[UMFPACK_ORDERING] = UMFPACK_ORDERING_USER;
    control[UMFPACK_SINGLETONS] = 0; /* so that the whole matrix is ordered */
    control[UMFPACK_SYM_PIVOT_TOLERANCE] = 1e-6;
    control[UMFPACK_IRSTEP] = 0;
}

Sparse *sparse_new(int size, int block_count, int width, const int *indices)
{
    Sparse *matrix = NEW(Sparse, 1);
    *matrix = (Sparse){.size = size,
                       .pattern = pattern_make(size, block_count, width, indices),
                       .integer_work = NEW(Index, size),
                       .work = NEW(double, 2L * size)};
    matrix->values = NEW(double, matrix->pattern.starts[size]);
    sparse_set_controls(matrix->control);
    return matrix;
}

static void free_packed(Sparse *matrix)
{
    triangular_factor_free(matrix->lower);
    triangular_factor_free(matrix->upper);
    matrix->lower = matrix->upper = NULL;
}

static void free_factors(Sparse *matrix)
{
    umfpack_dl_free_numeric(&matrix->numeric);
    free_packed(matrix);
    matrix->previous_solves = matrix->solves;
    matrix->solves = 0;
}

void sparse_drop_factors(Sparse *matrix)
{
    matrix->solves = 0;
    free_factors(matrix);
}

void sparse_free(Sparse *matrix)
{
    if (!matrix)
        return;
    free_factors(matrix);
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
        const int *offsets = matrix->pattern.offsets + use * width;
        for (int a = 0; a < width; a++)
            if (matrix->pattern.indices[(long)block * width + a] >= 0)
                column[offsets[a]] += values[a * width + b];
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

/* `needed` is in bytes, or 0 if it is not known. */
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

static bool fail_umfpack(const Sparse *matrix, Index status, Error *error)
{
    if (status == UMFPACK_ERROR_out_of_memory || status == UMFPACK_ERROR_ordering_failed)
        return fail_memory(matrix, 0, error);
    if (status == UMFPACK_WARNING_singular_matrix)
        return fail_as(
            error, FAILURE_SINGULAR,
            "the linear system is singular; check that the boundary conditions constrain the fluid in "
            "every direction");
    return fail_as(error, FAILURE_SYSTEM, "UMFPACK failed with status %ld", (long)status);
}

/* UMFPACK's callback for a user's ordering. The copy of the pattern that UMFPACK passes is not needed. */
// NOLINTNEXTLINE(readability-non-const-parameter)
static int ordering_callback(Index rows, Index columns, Index symmetric, Index *starts, Index *indices,
                             Index *order, void *pattern, double *counts)
{
    (void)rows, (void)columns, (void)symmetric, (void)starts, (void)indices;
    Fill fill = {0};
    const bool ok = ordering_find(pattern, order, &fill);
    counts[0] = fill.longest_column;
    counts[1] = fill.entries;
    counts[2] = fill.flops;
    return ok;
}

/* The symbolic analysis. It also checks that the factors will fit in memory, from their count of entries:
 * UMFPACK's own estimate of its peak allows for any pivoting, and is many times too high. */
static bool analyse(Sparse *matrix, Error *error)
{
    enum { BYTES_PER_ENTRY = 12 };
    double info[UMFPACK_INFO];
    profile_enter("ordering");
    const Index status =
        umfpack_dl_fsymbolic(matrix->size, matrix->size, matrix->pattern.starts, matrix->pattern.rows, NULL,
                             ordering_callback, &matrix->pattern, &matrix->symbolic, matrix->control, info);
    profile_leave();
    if (status != UMFPACK_OK)
        return fail_umfpack(matrix, status, error);
    matrix->flops = info[UMFPACK_SYMMETRIC_FLOPS];
    const double needed =
        BYTES_PER_ENTRY * (info[UMFPACK_SYMMETRIC_LUNZ] + (double)matrix->pattern.starts[matrix->size]);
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
    free_factors(matrix);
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
        return fail_umfpack(matrix, status, error);
    matrix->entries = info[UMFPACK_LNZ] + info[UMFPACK_UNZ];
    /* Moving the entries costs about 25 solves. A solve takes 2 operations for each entry, and the dense
     * arithmetic of the factorisation runs about 10 times as fast as a solve's. */
    matrix->factor_cost = 25 + info[UMFPACK_FLOPS] / (20 * matrix->entries);
    return true;
}

/* Packs L or U, which has `count` entries. Returns NULL if UMFPACK cannot extract it. Extracting U also
 * fetches its diagonal. Extracting L also fetches the permutations, the row scales, and whether those scales
 * multiply or divide the rows. */
static TriangularFactor *pack_factor(Sparse *matrix, bool upper, bool single, Index count,
                                     Index *scales_multiply)
{
    Index *starts = NEW(Index, matrix->size + 1), *indices = RESIZE(Index, NULL, count);
    double *values = RESIZE(double, NULL, count);
    const CompressedLines lines = {matrix->size, starts, indices, values};
    const Index status = upper ? umfpack_dl_get_numeric(NULL, NULL, NULL, starts, indices, values, NULL, NULL,
                                                        matrix->diagonal, NULL, NULL, matrix->numeric)
                               : umfpack_dl_get_numeric(starts, indices, values, NULL, NULL, NULL,
                                                        matrix->row_order, matrix->column_order, NULL,
                                                        scales_multiply, matrix->row_scales, matrix->numeric);
    TriangularFactor *factor = status != UMFPACK_OK ? NULL
                               : upper ? triangular_factor_upper(&lines, matrix->diagonal, single)
                                       : triangular_factor_lower(&lines, single);
    free(starts);
    free(indices);
    free(values);
    return factor;
}

void sparse_pack(Sparse *matrix, bool single)
{
    profile_enter("packing factors");
    free_packed(matrix);
    Index counts[2], unused[3], scales_multiply = 0;
    umfpack_dl_get_lunz(&counts[0], &counts[1], &unused[0], &unused[1], &unused[2], matrix->numeric);
    matrix->row_order = RESIZE(Index, matrix->row_order, matrix->size);
    matrix->column_order = RESIZE(Index, matrix->column_order, matrix->size);
    matrix->row_scales = RESIZE(double, matrix->row_scales, matrix->size);
    matrix->diagonal = RESIZE(double, matrix->diagonal, matrix->size);
#pragma omp parallel for if (matrix->size > THREADED_ENTRIES && matrix->entries < PARALLEL_PACKING_ENTRIES)
    for (int upper = 0; upper < 2; upper++)
        *(upper ? &matrix->upper : &matrix->lower) =
            pack_factor(matrix, upper, single, counts[upper], &scales_multiply);
    if (!matrix->lower) {
        triangular_factor_free(matrix->upper);
        matrix->upper = NULL;
    }
    for (int i = 0; matrix->upper && i < matrix->size; i++) {
        matrix->row_scales[i] = scales_multiply ? matrix->row_scales[i] : 1 / matrix->row_scales[i];
        matrix->diagonal[i] = 1 / matrix->diagonal[i];
    }
    profile_leave();
}

bool sparse_worth_packing(const Sparse *matrix, bool recurring)
{
    enum { BYTES_PER_ENTRY = 24 };
    const double needed = BYTES_PER_ENTRY * matrix->entries;
    const bool heavily_used =
        matrix->previous_solves ? matrix->previous_solves > 2 * PACKING_SOLVES : recurring;
    return matrix->numeric && !matrix->lower && (heavily_used || matrix->solves >= PACKING_SOLVES) &&
           (needed < UNCHECKED_BYTES || 2 * needed < available_memory());
}

static void solve_with_umfpack(Sparse *matrix, int system, const double *right, double *solution)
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
    PARALLEL_FOR(matrix->size > THREADED_ENTRIES, i, matrix->size,
                 x[i] = right[matrix->row_order[i]] * matrix->row_scales[matrix->row_order[i]]);
    triangular_factor_solve(matrix->lower, x);
    PARALLEL_FOR(matrix->size > THREADED_ENTRIES, i, matrix->size, x[i] *= matrix->diagonal[i]);
    triangular_factor_solve(matrix->upper, x);
    PARALLEL_FOR(matrix->size > THREADED_ENTRIES, i, matrix->size, solution[matrix->column_order[i]] = x[i]);
    profile_traffic(triangular_factor_bytes(matrix->lower) + triangular_factor_bytes(matrix->upper));
}

void sparse_solve(Sparse *matrix, const double *right, double *solution)
{
    profile_enter("solving with factors");
    matrix->solves++;
    if (matrix->upper)
        solve_packed(matrix, right, solution);
    else
        solve_with_umfpack(matrix, UMFPACK_A, right, solution);
    profile_leave();
}

void sparse_solve_transposed(Sparse *matrix, const double *right, double *solution)
{
    solve_with_umfpack(matrix, UMFPACK_At, right, solution);
}

double sparse_factor_cost(const Sparse *matrix)
{
    return matrix->factor_cost;
}
