/* The advecting velocity u at the Gauss points of a batch of cells, and the coefficients of the two
 * stabilising terms of `convection = stable`. It is all inline, to be compiled with cell_integrals_lanes.c.
 *
 * Let c = u - w be the relative velocity, and l a cell's length along c. At the cell's centre,
 *
 *     Re = rho |c| l / mu,    tau = l / (2 |c|) max(0, 1 - 20 / Re).
 *
 * Streamline stabilisation is by local projection. The fluctuation of a field is its derivative along c, less
 * the part that its mean gradient over the cell gives: F(v) = c.(grad v - mean of grad v). The term is
 *
 *     integral of (rho tau s / 2) F(v).F(t),
 *     s^2 = (integral of |F(u)|^2) / (integral of |c|^2 |grad u|^2).
 *
 * It can only remove energy. The sensor s is small where u is smooth, and the term is then of third order.
 *
 * Grad-div stabilisation damps the part of the divergence that a linear pressure does not constrain, and
 * vanishes for the exact solution. It is used only in a case with a free surface. The term is
 *
 *     integral of gamma div v div t,    gamma = rho tau |c|^2 / 2. */
#ifndef FLOTSAM_FLUID_ADVECTION_H
#define FLOTSAM_FLUID_ADVECTION_H

#include "fluid/cell_terms.h"
#include "mesh/batch.h"

/* gamma / (rho tau |c|^2) */
static const double GRAD_DIV_FACTOR = 0.5;

/* A LaneField has a value for each Gauss point q. */
typedef struct {
    LaneField velocity[3];          /* u */
    LaneField gradient[3][3];       /* [i][j]: du_i/dx_j */
    LaneField relative_velocity[3]; /* c = u - w, or -w in the gradient form */
    LaneField half_divergence;      /* div u / 2, or zero in the forms that lack the term v div u / 2 */
    Lanes viscosity;                /* mu in each cell */
    bool stabilised;                /* whether any cell has tau > 0; if not, the fields below are not set */
    Lanes fluctuation[MOST_CELL_NODES * MOST_CELL_NODES]; /* [a][q]: F(N_a) */
    Lanes streamline_coefficient;                         /* rho tau s / 2 */
    Lanes grad_div;                                       /* gamma */
} Advection;

/* Sets the fields from `velocity` to `viscosity`. */
INLINE void advection_evaluate(int dim, const Mesh *mesh, const MomentumTerms *terms, const Batch *batch,
                               Advection *advection)
{
    const int n = element_nodes(dim);
    const double picard = terms->form & FORM_PICARD ? 1 : 0;
    const double half = terms->skew ? picard / 2 : 0;
    for (int lane = 0; lane < LANES; lane++) {
        const int cell = (int)batch->first + (lane < batch->count ? lane : batch->count - 1);
        advection->viscosity[lane] = terms->cell_viscosities
                                         ? terms->cell_viscosities[mesh_cell(mesh, cell)[n / 2]]
                                         : terms->viscosity;
    }
    batch_gather(dim, mesh, batch, terms->advecting_velocity, advection->velocity);
    batch_interpolate(dim, mesh, batch, terms->mesh_velocity, advection->relative_velocity);
    for (int i = 0; i < dim; i++) {
        LaneField derivative[3];
#pragma GCC unroll 3
        for (int k = 0; k < dim; k++)
            tensor_derivative(dim, GAUSS_REACH, k, advection->velocity[i], derivative[k]);
        tensor_interpolate(dim, advection->velocity[i]);
        for (int q = 0; q < n; q++) {
            advection->relative_velocity[i][q] =
                picard * advection->velocity[i][q] - advection->relative_velocity[i][q];
            for (int j = 0; j < dim; j++) {
                Lanes sum = derivative[0][q] * batch->inverse[0][j][q];
                for (int k = 1; k < dim; k++)
                    sum += derivative[k][q] * batch->inverse[k][j][q];
                advection->gradient[i][j][q] = sum;
            }
        }
    }
    for (int q = 0; q < n; q++) {
        Lanes divergence = {0};
        for (int i = 0; i < dim; i++)
            divergence += advection->gradient[i][i][q];
        if (batch->radial != NO_AXIS)
            divergence += advection->velocity[batch->radial][q] * batch->hoop[q];
        advection->half_divergence[q] = half * divergence;
    }
}

/* Sets tau in each cell of the batch. Returns false if it is zero in all of them. */
INLINE bool advection_time_scale(int dim, const MomentumTerms *terms, const Batch *batch,
                                 const Advection *advection, Lanes *tau)
{
    const int centre = element_nodes(dim) / 2;
    Lanes speed_squared = {0}, reference_speed_squared = {0};
    for (int k = 0; k < dim; k++) {
        Lanes component = {0};
        for (int i = 0; i < dim; i++)
            component += batch->inverse[k][i][centre] * advection->relative_velocity[i][centre];
        reference_speed_squared += component * component;
        speed_squared += advection->relative_velocity[k][centre] * advection->relative_velocity[k][centre];
    }
    bool any = false;
    for (int lane = 0; lane < LANES; lane++) {
        /* A cell is two units long in reference coordinates, so this is l / (2 |c|). */
        const double half_transit =
            reference_speed_squared[lane] > 0 ? 1 / sqrt(reference_speed_squared[lane]) : 0;
        const double reynolds =
            2 * terms->density * speed_squared[lane] * half_transit / advection->viscosity[lane];
        (*tau)[lane] =
            reynolds > CRITICAL_CELL_REYNOLDS ? half_transit * (1 - CRITICAL_CELL_REYNOLDS / reynolds) : 0;
        any |= reynolds > CRITICAL_CELL_REYNOLDS;
    }
    return any;
}

/* F of a scalar field, at each Gauss point. Component i of the field's gradient at point q is
 * gradient[i component_stride + q point_stride]. `mean_weights` are the quadrature weights over the cell's
 * volume. */
INLINE void advection_fluctuation(int dim, const Advection *advection, const LaneField mean_weights,
                                  const Lanes *gradient, long component_stride, long point_stride,
                                  Lanes *fluctuation)
{
    Lanes mean[3] = {{0}};
#pragma GCC unroll 9
    for (int q = 0; q < element_nodes(dim); q++)
#pragma GCC unroll 3
        for (int i = 0; i < dim; i++)
            mean[i] += mean_weights[q] * gradient[i * component_stride + q * point_stride];
#pragma GCC unroll 9
    for (int q = 0; q < element_nodes(dim); q++) {
        Lanes sum = advection->relative_velocity[0][q] * (gradient[q * point_stride] - mean[0]);
#pragma GCC unroll 3
        for (int i = 1; i < dim; i++)
            sum += advection->relative_velocity[i][q] *
                   (gradient[i * component_stride + q * point_stride] - mean[i]);
        fluctuation[q] = sum;
    }
}

/* Sets the fields from `stabilised` on. advection_evaluate must have been called. */
INLINE void advection_stabilise(int dim, const MomentumTerms *terms, const Batch *batch, Advection *advection)
{
    const long n = element_nodes(dim);
    Lanes tau, volume = {0}, fluctuation_norm = {0}, gradient_norm = {0};
    LaneField mean_weights, fluctuation;
    advection->stabilised =
        terms->convection == CONVECTION_STABLE && advection_time_scale(dim, terms, batch, advection, &tau);
    if (!advection->stabilised)
        return;
    for (int q = 0; q < n; q++)
        volume += batch->weight[q];
    const Lanes reciprocal = 1 / volume;
    for (int q = 0; q < n; q++) {
        Lanes speed_squared = {0}, gradient_squared = {0};
        for (int i = 0; i < dim; i++) {
            speed_squared += advection->relative_velocity[i][q] * advection->relative_velocity[i][q];
            for (int j = 0; j < dim; j++)
                gradient_squared += advection->gradient[i][j][q] * advection->gradient[i][j][q];
        }
        gradient_norm += batch->weight[q] * speed_squared * gradient_squared;
        mean_weights[q] = batch->weight[q] * reciprocal;
    }
    for (int a = 0; a < n; a++)
        advection_fluctuation(dim, advection, mean_weights, batch_gradient(dim, batch, a, 0), 1, dim,
                              advection->fluctuation + a * n);
    advection->grad_div = (Lanes){0};
    for (int i = 0; i < dim; i++) {
        advection_fluctuation(dim, advection, mean_weights, (const Lanes *)advection->gradient[i],
                              MOST_CELL_NODES, 1, fluctuation);
        for (int q = 0; q < n; q++)
            fluctuation_norm += batch->weight[q] * fluctuation[q] * fluctuation[q];
        advection->grad_div += GRAD_DIV_FACTOR * terms->density * tau *
                               advection->relative_velocity[i][n / 2] *
                               advection->relative_velocity[i][n / 2];
    }
    for (int lane = 0; lane < LANES; lane++)
        advection->streamline_coefficient[lane] =
            gradient_norm[lane] > 0
                ? terms->density * tau[lane] / 2 * sqrt(fluctuation_norm[lane] / gradient_norm[lane])
                : 0;
}

#endif
