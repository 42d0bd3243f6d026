/* CHOLMOD finds the supernodes of the groups' graph, and each group is then widened to its unknowns. The
 * lower triangle is assembled in the order of elimination, so that CHOLMOD neither permutes nor transposes
 * it. */
#include "solve/cholesky.h"

#include "base/memory.h"
#include "base/multiversion.h"
#include "base/profile.h"
#include "base/resources.h"
#include "base/vector.h"
#include "solve/ordering.h"

#include <cholmod.h>
#include <gsl/gsl_cblas.h>
#include <string.h>

struct Cholesky {
    long group_size, size;
    int border;      /* the number of groups that are eliminated last */
    Pattern pattern; /* of the groups */
    int *positions;  /* [group_count]: each group's place in the order of elimination */
    /* For each entry of the pattern, how many groups precede it in its column of the lower triangle, or -1 if
     * it is above the diagonal. */
    int *ranks;
    /* The lower triangle in compressed columns. It includes the whole of each group's diagonal block, whose
     * upper part CHOLMOD ignores. */
    Index *starts, *rows;
    double *values;
    double *work; /* [2][size] */
    double factor_cost;
    cholmod_common common;
    cholmod_factor *factor;
};

/* Orders the graph without its border, and puts the border last. */
static cholmod_factor *analyse_bordered(Cholesky *matrix, int block_count)
{
    const Pattern *pattern = &matrix->pattern;
    const int inner = pattern->size - matrix->border;
    int *groups = COPY(int, pattern->indices, (long)block_count * pattern->width);
    for (long k = 0; k < (long)block_count * pattern->width; k++)
        groups[k] = groups[k] < inner ? groups[k] : -1;
    Pattern interior = pattern_make(inner, block_count, pattern->width, groups);
    Index *order = NEW(Index, pattern->size);
    for (int k = inner; k < pattern->size; k++)
        order[k] = k;
    cholmod_factor *factor = ordering_find(&interior, order, &(Fill){0})
                                 ? ordering_analyse_given(pattern, order, CHOLMOD_SUPERNODAL, &matrix->common)
                                 : NULL;
    pattern_clear(&interior);
    free(order);
    free(groups);
    return factor;
}

/* The supernodal analysis of the groups' graph, or NULL. */
static cholmod_factor *analyse_groups(Cholesky *matrix, int block_count)
{
    cholmod_common *common = &matrix->common;
    /* Each supernode costs several calls of BLAS and OpenMP, so small ones are merged more readily than by
     * default: those of up to these many unknowns, while these fractions of their entries are zeros. */
    common->nrelax[0] = 16 / (size_t)matrix->group_size;
    common->nrelax[1] = 32 / (size_t)matrix->group_size;
    common->nrelax[2] = 48 / (size_t)matrix->group_size;
    common->zrelax[0] = 0.5;
    common->zrelax[1] = 0.2;
    return matrix->border ? analyse_bordered(matrix, block_count)
                          : ordering_analyse(&matrix->pattern, CHOLMOD_SUPERNODAL, common);
}

/* Makes the symbolic factor of the unknowns from that of the groups. */
static bool widen_factor(Cholesky *matrix, const cholmod_factor *narrow)
{
    const Index g = matrix->group_size;
    cholmod_factor *wide = matrix->factor = cholmod_l_allocate_factor((size_t)matrix->size, &matrix->common);
    if (!wide)
        return false;
    wide->nsuper = narrow->nsuper;
    wide->ssize = narrow->ssize * (size_t)g;
    wide->xsize = narrow->xsize * (size_t)(g * g);
    if (!cholmod_l_change_factor(CHOLMOD_PATTERN, true, true, true, true, wide, &matrix->common))
        return false;
    wide->maxesize = narrow->maxesize * (size_t)g;
    wide->maxcsize = narrow->maxcsize * (size_t)(g * g);
    for (size_t s = 0; s <= narrow->nsuper; s++) {
        ((Index *)wide->super)[s] = ((const Index *)narrow->super)[s] * g;
        ((Index *)wide->pi)[s] = ((const Index *)narrow->pi)[s] * g;
        ((Index *)wide->px)[s] = ((const Index *)narrow->px)[s] * g * g;
    }
    for (Index k = 0; k < (Index)narrow->ssize; k++)
        for (Index i = 0; i < g; i++)
            ((Index *)wide->s)[k * g + i] = ((const Index *)narrow->s)[k] * g + i;
    return true;
}

static void make_lower_triangle(Cholesky *matrix, const Index *order)
{
    const Pattern *pattern = &matrix->pattern;
    const long g = matrix->group_size, entries = (pattern->starts[pattern->size] + pattern->size) / 2 * g * g;
    matrix->positions = NEW(int, pattern->size);
    matrix->ranks = RESIZE(int, NULL, pattern->starts[pattern->size]);
    matrix->starts = NEW(Index, matrix->size + 1);
    matrix->rows = RESIZE(Index, NULL, entries);
    matrix->values = NEW(double, entries);
    for (int j = 0; j < pattern->size; j++)
        matrix->positions[order[j]] = j;
    for (long j = 0; j < pattern->size; j++) {
        Index *starts = matrix->starts + j * g, *rows = matrix->rows + starts[0];
        int count = 0;
        for (Index k = pattern->starts[order[j]]; k < pattern->starts[order[j] + 1]; k++) {
            const long position = matrix->positions[pattern->rows[k]];
            matrix->ranks[k] = position < j ? -1 : count++;
            for (long i = 0; position >= j && i < g; i++)
                rows[matrix->ranks[k] * g + i] = position * g + i;
        }
        for (long i = 0; i < g; i++)
            starts[i + 1] = starts[i] + count * g;
        for (long i = 1; i < g; i++)
            memcpy(matrix->rows + starts[i], rows, (size_t)(count * g) * sizeof(Index));
    }
}

Cholesky *cholesky_new(int group_count, int group_size, int block_count, int width, const int *groups)
{
    return cholesky_new_bordered(group_count, 0, group_size, block_count, width, groups);
}

Cholesky *cholesky_new_bordered(int group_count, int border, int group_size, int block_count, int width,
                                const int *groups)
{
    if (group_count == border)
        return NULL;
    profile_enter("ordering");
    Cholesky *matrix = NEW(Cholesky, 1);
    matrix->group_size = group_size;
    matrix->border = border;
    matrix->size = (long)group_count * group_size;
    matrix->pattern = pattern_make(group_count, block_count, width, groups);
    matrix->work = NEW(double, 2 * matrix->size);
    cholmod_l_start(&matrix->common);
    matrix->common.print = 0;
    matrix->common.quick_return_if_not_posdef = true;
    cholmod_factor *narrow = analyse_groups(matrix, block_count);
    const bool ok = narrow && widen_factor(matrix, narrow);
    if (ok) {
        make_lower_triangle(matrix, narrow->Perm);
        /* The estimate is that of solve/sparse.c, but moving the entries costs only about 10 solves. */
        matrix->factor_cost = 10 + group_size * matrix->common.fl / (20 * matrix->common.lnz);
    }
    cholmod_l_free_factor(&narrow, &matrix->common);
    profile_leave();
    if (!ok)
        cholesky_free(matrix);
    return ok ? matrix : NULL;
}

void cholesky_free(Cholesky *matrix)
{
    if (!matrix)
        return;
    cholmod_l_free_factor(&matrix->factor, &matrix->common);
    cholmod_l_finish(&matrix->common);
    pattern_clear(&matrix->pattern);
    free(matrix->positions);
    free(matrix->ranks);
    free(matrix->starts);
    free(matrix->rows);
    free(matrix->values);
    free(matrix->work);
    free(matrix);
}

void cholesky_zero(Cholesky *matrix)
{
    vector_zero(matrix->starts[matrix->size], matrix->values);
}

INLINE void add_block(long g, Cholesky *matrix, long block, const double *values)
{
    const Pattern *pattern = &matrix->pattern;
    const long width = pattern->width, stride = g * width;
    const int *groups = pattern->indices + block * width;
    for (long b = 0; b < width; b++) {
        if (groups[b] < 0)
            continue;
        const Index *starts = matrix->starts + matrix->positions[groups[b]] * g;
        const int *ranks = matrix->ranks + pattern->starts[groups[b]],
                  *offsets = pattern->offsets + (block * width + b) * width;
        for (long a = 0; a < width; a++) {
            const long rank = groups[a] < 0 ? -1 : ranks[offsets[a]];
            for (long j = 0; rank >= 0 && j < g; j++)
                for (long i = 0; i < g; i++) {
                    const long row = i * width + a, column = j * width + b;
                    matrix->values[starts[j] + rank * g + i] +=
                        (values[row * stride + column] + values[column * stride + row]) / 2;
                }
        }
    }
}

void cholesky_add(Cholesky *matrix, int block, const double *values)
{
    if (matrix->group_size == 2)
        add_block(2, matrix, block, values);
    else
        add_block(matrix->group_size, matrix, block, values);
}

INLINE void add_squares(long g, long count, Cholesky *matrix, long block, const double *restrict vectors)
{
    const Pattern *pattern = &matrix->pattern;
    const int *groups = pattern->indices + block * pattern->width;
    long used = 0;
    while (used < pattern->width && groups[used] >= 0)
        used++;
    for (long b = 0; b < used; b++) {
        const Index *starts = matrix->starts + matrix->positions[groups[b]] * g;
        const int *ranks = matrix->ranks + pattern->starts[groups[b]],
                  *offsets = pattern->offsets + (block * pattern->width + b) * pattern->width;
        for (long a = 0; a < used; a++) {
            const long rank = ranks[offsets[a]];
            for (long j = 0; rank >= 0 && j < g; j++)
                for (long i = 0; i < g; i++) {
                    double sum = 0;
                    for (long v = 0; v < count; v++)
                        sum += vectors[(v * used + a) * g + i] * vectors[(v * used + b) * g + j];
                    matrix->values[starts[j] + rank * g + i] += sum;
                }
        }
    }
}

void cholesky_add_squares(Cholesky *matrix, int block, int count, const double *vectors)
{
    if (matrix->group_size == 3 && count == 2)
        add_squares(3, 2, matrix, block, vectors);
    else
        add_squares(matrix->group_size, count, matrix, block, vectors);
}

void cholesky_add_diagonal(Cholesky *matrix, const double *values)
{
    const long g = matrix->group_size;
    for (long k = 0; k < matrix->size; k++) {
        const long column = matrix->positions[k / g] * g + k % g;
        Index entry = matrix->starts[column];
        while (values[k] != 0 && matrix->rows[entry] != column)
            entry++;
        matrix->values[entry] += values[k];
    }
}

bool cholesky_factor(Cholesky *matrix)
{
    cholmod_sparse lower = {.nrow = (size_t)matrix->size,
                            .ncol = (size_t)matrix->size,
                            .nzmax = (size_t)matrix->starts[matrix->size],
                            .p = matrix->starts,
                            .i = matrix->rows,
                            .x = matrix->values,
                            .stype = -1,
                            .itype = CHOLMOD_LONG,
                            .xtype = CHOLMOD_REAL,
                            .packed = true};
    if (!vector_finite(matrix->starts[matrix->size], matrix->values))
        return false;
    profile_enter("factoring");
    /* CHOLMOD would start four threads, however many the process has been allowed. */
    const int nesting = threads_limit_nesting(0);
    const bool ok = cholmod_l_super_numeric(&lower, NULL, (double[2]){0}, matrix->factor, &matrix->common);
    threads_limit_nesting(nesting);
    profile_leave();
    return ok && matrix->common.status == CHOLMOD_OK;
}

/* Consecutive columns of the factor that have the same rows. The first rows are the columns' own. */
typedef struct {
    long columns, height;
    const Index *rows;    /* [height] */
    const double *values; /* [columns][height] */
} Supernode;

INLINE Supernode supernode(const cholmod_factor *factor, long s)
{
    const Index *first_column = factor->super, *first_row = factor->pi, *first_value = factor->px;
    return (Supernode){first_column[s + 1] - first_column[s], first_row[s + 1] - first_row[s],
                       (const Index *)factor->s + first_row[s], (const double *)factor->x + first_value[s]};
}

typedef double Quartet __attribute__((vector_size(4 * sizeof(double)), aligned(sizeof(double)), may_alias));

/* Forward substitution with the g columns from j on. `x` holds the supernode's rows. Vectors are counted from
 * the last row, so that every column loads the same ones that the column before it stored. */
INLINE void substitute_forward(long g, const Supernode *node, long j, double *x)
{
    const long height = node->height;
    const double *columns = node->values + j * height;
    double solved[3];
    for (long c = 0; c < g; c++) {
        double sum = x[j + c];
        for (long d = 0; d < c; d++)
            sum -= columns[d * height + j + c] * solved[d];
        x[j + c] = solved[c] = sum * (1 / columns[c * height + j + c]);
    }
    long i = j + g;
    for (; (height - i) % 4; i++)
        for (long c = 0; c < g; c++)
            x[i] -= columns[c * height + i] * solved[c];
    for (; i < height; i += 4) {
        Quartet sum = *(Quartet *)(x + i);
        for (long c = 0; c < g; c++)
            sum -= *(const Quartet *)(columns + c * height + i) * solved[c];
        *(Quartet *)(x + i) = sum;
    }
}

/* Back substitution with the transposes of the same columns. */
INLINE void substitute_back(long g, const Supernode *node, long j, double *x)
{
    const long height = node->height;
    const double *columns = node->values + j * height;
    Quartet sums[3] = {{0}};
    long i = height;
    for (; i - 4 >= j + g; i -= 4)
        for (long c = 0; c < g; c++)
            sums[c] += *(const Quartet *)(columns + c * height + i - 4) * *(Quartet *)(x + i - 4);
    for (long c = g - 1; c >= 0; c--) {
        double sum = x[j + c] - ((sums[c][0] + sums[c][2]) + (sums[c][1] + sums[c][3]));
        for (long k = i - 1; k > j + c; k--)
            sum -= columns[c * height + k] * x[k];
        x[j + c] = sum * (1 / columns[c * height + j + c]);
    }
}

INLINE void substitute_groups(long g, const cholmod_factor *factor, double *x, double *local)
{
    for (long s = 0; s < (long)factor->nsuper; s++) {
        const Supernode node = supernode(factor, s);
        for (long i = 0; i < node.height; i += g)
            memcpy(local + i, x + node.rows[i], (size_t)g * sizeof(double));
        for (long j = 0; j < node.columns; j += g)
            substitute_forward(g, &node, j, local);
        for (long i = 0; i < node.height; i += g)
            memcpy(x + node.rows[i], local + i, (size_t)g * sizeof(double));
    }
    for (long s = (long)factor->nsuper - 1; s >= 0; s--) {
        const Supernode node = supernode(factor, s);
        for (long i = 0; i < node.height; i += g)
            memcpy(local + i, x + node.rows[i], (size_t)g * sizeof(double));
        for (long j = node.columns - g; j >= 0; j -= g)
            substitute_back(g, &node, j, local);
        memcpy(x + node.rows[0], local, (size_t)node.columns * sizeof(double));
    }
}

/* Solves L L' x = b in place. CHOLMOD's own solve calls BLAS four times for each supernode, and these are too
 * small to repay the calls. */
MULTIVERSIONED static void substitute(const Cholesky *matrix, double *x, double *local)
{
    if (matrix->group_size == 2)
        substitute_groups(2, matrix->factor, x, local);
    else if (matrix->group_size == 3)
        substitute_groups(3, matrix->factor, x, local);
    else
        substitute_groups(1, matrix->factor, x, local);
}

void cholesky_solve(Cholesky *matrix, double *vector)
{
    const long g = matrix->group_size, count = matrix->pattern.size;
    double *x = matrix->work;
    profile_enter("solving with factors");
    for (long i = 0; i < g; i++)
        for (long k = 0; k < count; k++)
            x[matrix->positions[k] * g + i] = vector[k * g + i];
    substitute(matrix, x, x + matrix->size);
    for (long i = 0; i < g; i++)
        for (long k = 0; k < count; k++)
            vector[k * g + i] = x[matrix->positions[k] * g + i];
    profile_traffic(2 * sizeof(double) * (double)matrix->factor->xsize);
    profile_leave();
}

/* Numbers the border's unknowns from 1, in the order of elimination. Returns that number, or 0, for each of
 * the factor's columns. The caller frees them. */
static long *number_border(const Cholesky *matrix)
{
    const long g = matrix->group_size;
    long *numbers = NEW(long, matrix->size);
    for (long k = matrix->size - g * matrix->border; k < matrix->size; k++)
        numbers[matrix->positions[k / g] * g + k % g] = 1;
    for (long k = 0, count = 0; k < matrix->size; k++)
        numbers[k] = numbers[k] ? ++count : 0;
    return numbers;
}

/* With L for the border's rows and columns of the factor, the Schur complement is L L'. That is summed over
 * panels of columns, each without the zeros above it. A supernode may have been merged with one of the
 * interior, so its columns are tested one by one. */
void cholesky_schur(const Cholesky *matrix, double *schur)
{
    enum { PANEL = 96 };
    const long g = matrix->group_size, n = g * matrix->border, first = matrix->size - n;
    long *numbers = number_border(matrix);
    double *lower = NEW(double, 2 * n * n), *product = lower + n * n;
    for (long s = 0; s < (long)matrix->factor->nsuper; s++) {
        const Supernode node = supernode(matrix->factor, s);
        for (long j = 0; j < node.columns; j++)
            for (long i = j; numbers[node.rows[j]] && i < node.height; i++)
                if (numbers[node.rows[i]])
                    lower[(numbers[node.rows[j]] - 1) * n + numbers[node.rows[i]] - 1] =
                        node.values[j * node.height + i];
    }
    for (long k = 0; k < n; k += PANEL)
        cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, (int)(n - k),
                    (int)(n - k < PANEL ? n - k : PANEL), 1, lower + k * (n + 1), (int)n, 1,
                    product + k * (n + 1), (int)n);
    long *places = NEW(long, n);
    for (long k = 0; k < n; k++)
        places[k] = numbers[matrix->positions[(first + k) / g] * g + k % g] - 1;
    for (long j = 0; j < n; j++)
        for (long i = 0; i < n; i++)
            schur[j * n + i] =
                product[places[i] > places[j] ? places[j] * n + places[i] : places[i] * n + places[j]];
    free(places);
    free(lower);
    free(numbers);
}

double cholesky_factor_cost(const Cholesky *matrix)
{
    return matrix->factor_cost;
}
