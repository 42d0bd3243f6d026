/* Arnoldi's process with modified Gram-Schmidt. Givens rotations solve the least-squares problem as it
 * grows. */
#include "solve/gmres.h"

#include "base/memory.h"
#include "base/vector.h"

void gmres_clear(Gmres *gmres)
{
    for (int k = 0; k <= GMRES_RESTART; k++) {
        free(gmres->basis[k]);
        gmres->basis[k] = NULL;
    }
}

static double *basis(Gmres *gmres, int k)
{
    if (!gmres->basis[k])
        gmres->basis[k] = NEW(double, gmres->size);
    return gmres->basis[k];
}

static double normalise(long size, double *x)
{
    const double norm = vector_norm(size, x);
    vector_scale(size, norm > 0 ? 1 / norm : 0, x);
    return norm;
}

double gmres_start(Gmres *gmres, long size, const double *r)
{
    gmres->size = size;
    gmres->count = 0;
    vector_copy(size, r, basis(gmres, 0));
    return gmres->right_side[0] = normalise(size, gmres->basis[0]);
}

double *gmres_product_vector(Gmres *gmres)
{
    return basis(gmres, gmres->count + 1);
}

static void rotate(double cosine, double sine, double *pair)
{
    const double first = cosine * pair[0] + sine * pair[1];
    pair[1] = cosine * pair[1] - sine * pair[0];
    pair[0] = first;
}

double gmres_advance(Gmres *gmres)
{
    const int k = gmres->count++;
    double *product = gmres->basis[k + 1], *column = gmres->triangle[k];
    for (int j = 0; j <= k; j++) {
        column[j] = vector_dot(gmres->size, product, gmres->basis[j]);
        vector_add(gmres->size, -column[j], gmres->basis[j], product);
    }
    column[k + 1] = normalise(gmres->size, product);
    for (int j = 0; j < k; j++)
        rotate(gmres->cosine[j], gmres->sine[j], column + j);
    const double length = hypot(column[k], column[k + 1]);
    gmres->cosine[k] = column[k] / length;
    gmres->sine[k] = column[k + 1] / length;
    column[k] = length;
    gmres->right_side[k + 1] = 0;
    rotate(gmres->cosine[k], gmres->sine[k], gmres->right_side + k);
    return fabs(gmres->right_side[k + 1]);
}

/* In the Krylov basis, x has the coefficients `weight`, found by back substitution. The residual has the
 * coefficients `residual`, found by undoing the rotations on the last entry of the right-hand side. */
void gmres_solution(const Gmres *gmres, double *x)
{
    const int count = gmres->count;
    double weight[GMRES_RESTART + 1] = {0}, residual[GMRES_RESTART + 1] = {0};
    residual[count] = gmres->right_side[count];
    for (int k = count - 1; k >= 0; k--) {
        weight[k] = gmres->right_side[k];
        for (int j = k + 1; j < count; j++)
            weight[k] -= gmres->triangle[j][k] * weight[j];
        weight[k] /= gmres->triangle[k][k];
        rotate(gmres->cosine[k], -gmres->sine[k], residual + k);
    }
    vector_zero(gmres->size, x);
    for (int k = 0; k <= count; k++)
        vector_add(gmres->size, weight[k] + residual[k], gmres->basis[k], x);
}
