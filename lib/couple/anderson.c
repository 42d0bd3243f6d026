#include "couple/anderson.h"

#include "base/memory.h"
#include "base/vector.h"

#include <string.h>

/* An older difference is used only while more than this share of it is new. */
static const double INDEPENDENT = 1e-3;

void anderson_restart(Anderson *anderson)
{
    anderson->count = 0;
}

void anderson_clear(Anderson *anderson)
{
    for (int k = 0; k <= ANDERSON_DEPTH; k++)
        free(anderson->kept[k]);
    *anderson = (Anderson){0};
}

static void keep(Anderson *anderson, long residual_size, const double *residual, long size, const double *g)
{
    if (residual_size != anderson->residual_size || size != anderson->size) {
        anderson_clear(anderson);
        *anderson = (Anderson){.residual_size = residual_size, .size = size};
    }
    anderson->count += anderson->count <= ANDERSON_DEPTH;
    double *newest = anderson->kept[anderson->count - 1];
    memmove(anderson->kept + 1, anderson->kept, (size_t)(anderson->count - 1) * sizeof(double *));
    anderson->kept[0] = newest ? newest : NEW(double, residual_size + size);
    vector_copy(residual_size, residual, anderson->kept[0]);
    vector_copy(size, g, anderson->kept[0] + residual_size);
}

/* Least squares on the differences of successive residuals, by Gram and Schmidt, newest first, so that the
 * history can be cut where it stops adding anything. Returns how many it used. */
static int fit(const Anderson *anderson, double weights[ANDERSON_DEPTH])
{
    const long size = anderson->residual_size;
    double *basis = NEW(double, anderson->count *size), triangle[ANDERSON_DEPTH][ANDERSON_DEPTH];
    int used = 0;
    for (; used < anderson->count - 1; used++) {
        double *column = basis + used * size;
        vector_copy(size, anderson->kept[used], column);
        vector_add(size, -1, anderson->kept[used + 1], column);
        const double length = vector_norm(size, column);
        for (int j = 0; j < used; j++) {
            triangle[j][used] = vector_dot(size, basis + j * size, column);
            vector_add(size, -triangle[j][used], basis + j * size, column);
        }
        triangle[used][used] = vector_norm(size, column);
        if (!(triangle[used][used] > INDEPENDENT * length))
            break;
        vector_scale(size, 1 / triangle[used][used], column);
        weights[used] = vector_dot(size, column, anderson->kept[0]);
    }
    for (int k = used - 1; k >= 0; k--) {
        for (int j = k + 1; j < used; j++)
            weights[k] -= triangle[k][j] * weights[j];
        weights[k] /= triangle[k][k];
    }
    free(basis);
    return used;
}

void anderson_mix(Anderson *anderson, long residual_size, const double *residual, long size, double *g)
{
    keep(anderson, residual_size, residual, size, g);
    double weights[ANDERSON_DEPTH];
    const int used = fit(anderson, weights);
    for (int k = 0; k < used; k++) {
        const double *newer = anderson->kept[k] + residual_size,
                     *older = anderson->kept[k + 1] + residual_size;
        for (long i = 0; i < size; i++)
            g[i] -= weights[k] * (newer[i] - older[i]);
    }
}
