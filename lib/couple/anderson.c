/* Solves Anderson's least-squares problem by a QR factorisation, which is computed anew at each iteration. */
#include "couple/anderson.h"

#include "base/memory.h"
#include "base/vector.h"

#include <string.h>

/* A column is dropped, with all older ones, if orthogonalisation leaves no more than this fraction of its
 * norm. */
static const double DROP_TOLERANCE = 1e-3;

void anderson_restart(Anderson *anderson)
{
    anderson->count = 0;
}

void anderson_clear(Anderson *anderson)
{
    for (int k = 0; k <= ANDERSON_DEPTH; k++)
        free(anderson->iterates[k]);
    *anderson = (Anderson){0};
}

/* Puts the pair at the front of the list. A full list reuses the memory of its oldest pair. */
static void store_iterate(Anderson *anderson, long residual_size, const double *residual, long size,
                          const double *g)
{
    if (residual_size != anderson->residual_size || size != anderson->size) {
        anderson_clear(anderson);
        *anderson = (Anderson){.residual_size = residual_size, .size = size};
    }
    anderson->count += anderson->count <= ANDERSON_DEPTH;
    double *newest = anderson->iterates[anderson->count - 1];
    memmove(anderson->iterates + 1, anderson->iterates, (size_t)(anderson->count - 1) * sizeof(double *));
    anderson->iterates[0] = newest ? newest : NEW(double, residual_size + size);
    vector_copy(residual_size, residual, anderson->iterates[0]);
    vector_copy(size, g, anderson->iterates[0] + residual_size);
}

/* Factors the columns f_j - f_(j+1) as Q R by modified Gram-Schmidt, and solves R gamma = Q' f_0. The newest
 * column comes first, so that the oldest are the ones dropped. Returns the number of columns used. */
static int solve_least_squares(const Anderson *anderson, double coefficients[ANDERSON_DEPTH])
{
    const long size = anderson->residual_size;
    double *q = NEW(double, anderson->count *size), r[ANDERSON_DEPTH][ANDERSON_DEPTH];
    int used = 0;
    for (; used < anderson->count - 1; used++) {
        double *column = q + used * size;
        vector_copy(size, anderson->iterates[used], column);
        vector_add(size, -1, anderson->iterates[used + 1], column);
        const double length = vector_norm(size, column);
        for (int j = 0; j < used; j++) {
            r[j][used] = vector_dot(size, q + j * size, column);
            vector_add(size, -r[j][used], q + j * size, column);
        }
        r[used][used] = vector_norm(size, column);
        if (!(r[used][used] > DROP_TOLERANCE * length))
            break;
        vector_scale(size, 1 / r[used][used], column);
        coefficients[used] = vector_dot(size, column, anderson->iterates[0]);
    }
    for (int k = used - 1; k >= 0; k--) {
        for (int j = k + 1; j < used; j++)
            coefficients[k] -= r[k][j] * coefficients[j];
        coefficients[k] /= r[k][k];
    }
    free(q);
    return used;
}

void anderson_mix(Anderson *anderson, long residual_size, const double *residual, long size, double *g)
{
    store_iterate(anderson, residual_size, residual, size, g);
    double coefficients[ANDERSON_DEPTH];
    const int used = solve_least_squares(anderson, coefficients);
    for (int k = 0; k < used; k++) {
        const double *newer = anderson->iterates[k] + residual_size,
                     *older = anderson->iterates[k + 1] + residual_size;
        for (long i = 0; i < size; i++)
            g[i] -= coefficients[k] * (newer[i] - older[i]);
    }
}
