#include "solve/sparse.h"

#include "base/machine.h"
#include "base/memory.h"
#include "base/profile.h"
#include "base/vector.h"
#include "solve/triangle.h"

#include <umfpack.h>

typedef SuiteSparse_long Index;

/* Nested dissection takes longer to find than minimum degree, and repays that from about this many entries.
 */
enum { DISSECTED_ENTRIES = 1000000 };
/* Factors are packed once they have served this many solves, which is about what packing costs; at once, if
 * the factors before them served twice as many. */
enum { PACKING_SOLVES = 12 };
/* Below these many entries, the two triangles are packed at once, which takes more memory. */
static const double SIDE_BY_SIDE_ENTRIES = 6e7;
/* From these many operations, a factorisation's dense parts are worth sharing among threads. */
static const double THREADED_FLOPS = 2e10;

struct Sparse {
    int size, width;
    Index *starts, *rows; /* compressed columns */
    double *values;
    int *indices; /* [block_count][width] */
    int *places;  /* [block_count][width][width]: each entry's place within its column */
    void *symbolic, *numeric;
    double control[UMFPACK_CONTROL];
    double flops, factor_cost;
    Index *integer_work;
    double *work;   /* [2][size] */
    double entries; /* of the factors */
    int solves;     /* with them */
    bool busy;      /* whether the factors before them served long */
    /* Packed, they are P R A Q = L D U, and UMFPACK's own are kept for transposed solves. */
    Triangle *lower, *upper;
    Index *row_order, *column_order;
    double *row_scales, *diagonal;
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
    matrix->control[UMFPACK_ORDERING] =
        matrix->starts[size] < DISSECTED_ENTRIES ? UMFPACK_ORDERING_AMD : UMFPACK_ORDERING_METIS;
    matrix->control[UMFPACK_SYM_PIVOT_TOLERANCE] = 1e-6;
    matrix->control[UMFPACK_IRSTEP] = 0;
    return matrix;
}

static void drop_factors(Sparse *matrix)
{
    umfpack_dl_free_numeric(&matrix->numeric);
    triangle_free(matrix->lower);
    triangle_free(matrix->upper);
    matrix->lower = matrix->upper = NULL;
    matrix->busy = matrix->solves > 2 * PACKING_SOLVES;
    matrix->solves = 0;
}

void sparse_forget(Sparse *matrix)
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

static bool fail_memory(const Sparse *matrix, double needed, Error *error)
{
    return fail_input(
        error,
        "the factors of %d unknowns need %s%.3g GB of memory, and %.3g GB is free. Use a coarser mesh, "
        "or PETSc's iterative solver: `make petsc`, then --loop 'remap | mpirun -n 4 fluidstep-petsc "
        "--solver block | "
        "surfstep | bodystep'",
        matrix->size, needed > 0 ? "about " : "more than ",
        1e-9 * (needed > 0 ? needed : machine_spare_memory()), 1e-9 * machine_spare_memory());
}

static bool explain(const Sparse *matrix, Index status, Error *error)
{
    if (status == UMFPACK_ERROR_out_of_memory)
        return fail_memory(matrix, 0, error);
    if (status == UMFPACK_WARNING_singular_matrix)
        return fail_compute(error, "the linear system is singular; check that the sides hold the fluid in "
                                   "every direction");
    return fail_compute(error, "UMFPACK failed with status %ld", (long)status);
}

/* UMFPACK's own estimate of its peak allows for any pivoting, and is many times too high. */
static bool analyse(Sparse *matrix, Error *error)
{
    enum { BYTES_AN_ENTRY = 12, UNCHECKED_BYTES = 1 << 26 };
    double info[UMFPACK_INFO];
    profile_enter("ordering");
    const Index status = umfpack_dl_symbolic(matrix->size, matrix->size, matrix->starts, matrix->rows, NULL,
                                             &matrix->symbolic, matrix->control, info);
    profile_leave();
    if (status != UMFPACK_OK)
        return explain(matrix, status, error);
    matrix->flops = info[UMFPACK_SYMMETRIC_FLOPS];
    const double needed =
        BYTES_AN_ENTRY * (info[UMFPACK_SYMMETRIC_LUNZ] + (double)matrix->starts[matrix->size]);
    if (needed < UNCHECKED_BYTES || needed < machine_spare_memory())
        return true;
    umfpack_dl_free_symbolic(&matrix->symbolic);
    return fail_memory(matrix, needed, error);
}

bool sparse_factor(Sparse *matrix, Error *error)
{
    if (!matrix->size)
        return true;
    if (!vector_finite(matrix->starts[matrix->size], matrix->values))
        return fail_compute(error, "the linear system holds a NaN or an infinity");
    fill_empty_rows(matrix);
    drop_factors(matrix);
    if (!matrix->symbolic && !analyse(matrix, error))
        return false;
    double info[UMFPACK_INFO];
    profile_enter("factoring");
    if (matrix->flops > THREADED_FLOPS)
        machine_lend_threads(true);
    const Index status = umfpack_dl_numeric(matrix->starts, matrix->rows, matrix->values, matrix->symbolic,
                                            &matrix->numeric, matrix->control, info);
    if (matrix->flops > THREADED_FLOPS)
        machine_lend_threads(false);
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
static Triangle *pack_triangle(Sparse *matrix, bool upper, Index count, Index *divides)
{
    Index *starts = NEW(Index, matrix->size + 1), *indices = RESIZE(Index, NULL, count);
    double *values = RESIZE(double, NULL, count);
    const Lines lines = {matrix->size, starts, indices, values};
    const Index status = upper ? umfpack_dl_get_numeric(NULL, NULL, NULL, starts, indices, values, NULL, NULL,
                                                        matrix->diagonal, NULL, NULL, matrix->numeric)
                               : umfpack_dl_get_numeric(starts, indices, values, NULL, NULL, NULL,
                                                        matrix->row_order, matrix->column_order, NULL,
                                                        divides, matrix->row_scales, matrix->numeric);
    Triangle *triangle = status != UMFPACK_OK ? NULL
                         : upper              ? triangle_upper(&lines, matrix->diagonal)
                                              : triangle_lower(&lines);
    free(starts);
    free(indices);
    free(values);
    return triangle;
}

static void pack(Sparse *matrix)
{
    Index counts[2], unused[3], divides = 0;
    umfpack_dl_get_lunz(&counts[0], &counts[1], &unused[0], &unused[1], &unused[2], matrix->numeric);
    matrix->row_order = RESIZE(Index, matrix->row_order, matrix->size);
    matrix->column_order = RESIZE(Index, matrix->column_order, matrix->size);
    matrix->row_scales = RESIZE(double, matrix->row_scales, matrix->size);
    matrix->diagonal = RESIZE(double, matrix->diagonal, matrix->size);
#pragma omp parallel for if (matrix->size > THREADED_ENTRIES && matrix->entries < SIDE_BY_SIDE_ENTRIES)
    for (int upper = 0; upper < 2; upper++)
        *(upper ? &matrix->upper : &matrix->lower) = pack_triangle(matrix, upper, counts[upper], &divides);
    if (!matrix->lower) {
        triangle_free(matrix->upper);
        matrix->upper = NULL;
    }
    for (int i = 0; matrix->upper && i < matrix->size; i++) {
        matrix->row_scales[i] = divides ? matrix->row_scales[i] : 1 / matrix->row_scales[i];
        matrix->diagonal[i] = 1 / matrix->diagonal[i];
    }
}

void sparse_pack_if_busy(Sparse *matrix)
{
    enum { BYTES_AN_ENTRY = 24, UNCHECKED_BYTES = 1 << 26 };
    const double needed = BYTES_AN_ENTRY * matrix->entries;
    if (!matrix->numeric || matrix->lower || (!matrix->busy && matrix->solves < PACKING_SOLVES) ||
        (needed > UNCHECKED_BYTES && 2 * needed > machine_spare_memory()))
        return;
    profile_enter("packing factors");
    pack(matrix);
    profile_leave();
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
    triangle_solve(matrix->lower, x);
    for (int i = 0; i < matrix->size; i++)
        x[i] *= matrix->diagonal[i];
    triangle_solve(matrix->upper, x);
#pragma omp parallel for if (matrix->size > THREADED_ENTRIES)
    for (int i = 0; i < matrix->size; i++)
        solution[matrix->column_order[i]] = x[i];
    profile_traffic(triangle_bytes(matrix->lower) + triangle_bytes(matrix->upper));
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
