/* The two terms that are tested with div t, as one bilinear form in the divergences: grad-div, of
 * fluid/advection.h, and that of fluid/bulk_viscosity.h. It is all inline, to be compiled with
 * cell_integrals_lanes.c. */
#ifndef FLOTSAM_FLUID_DIVERGENCE_FORM_H
#define FLOTSAM_FLUID_DIVERGENCE_FORM_H

#include "fluid/advection.h"
#include "fluid/bulk_viscosity.h"

/* The coefficients in each cell of a batch. */
typedef struct {
    Lanes whole;    /* the coefficient of div v div t */
    Lanes mixed[4]; /* beta / (integral of P^2), for each product P */
} DivergenceForm;

/* The number of products P. */
INLINE int mixed_product_count(int dim)
{
    return dim == 2 ? 1 : 4;
}

/* Product number `product` at Gauss point q, scaled to be -1, 0 or 1. */
INLINE int mixed_product(int product, int q)
{
    const int x = q % 3 - 1, y = q / 3 % 3 - 1, z = q / 9 - 1;
    return product == 0 ? x * y : product == 1 ? x * z : product == 2 ? y * z : x * y * z;
}

/* Returns false, and leaves the form unfinished, if it is zero in all the batch's cells. */
INLINE bool divergence_form_make(int dim, const MomentumTerms *terms, const Batch *batch,
                                 const Advection *advection, DivergenceForm *form)
{
    bool any = advection->stabilised;
    Lanes size = {0}, beta = {0};
    for (int q = 0; q < element_nodes(dim); q++)
        size += batch->radial == NO_AXIS ? batch->weight[q] : batch->weight[q] * batch->hoop[q] / (2 * M_PI);
    for (int lane = 0; lane < LANES; lane++) {
        beta[lane] = bulk_viscosity(terms, dim == 2 ? sqrt(size[lane]) : cbrt(size[lane]));
        any |= beta[lane] > 0;
    }
    form->whole = advection->stabilised ? advection->grad_div : (Lanes){0};
    if (terms->convection == CONVECTION_SKEW)
        form->whole = BULK_FRACTION_UNDER_SKEW * beta;
    for (int product = 0; any && product < mixed_product_count(dim); product++) {
        Lanes square = {0};
        for (int q = 0; q < element_nodes(dim); q++)
            square += (double)abs(mixed_product(product, q)) * batch->weight[q];
        form->mixed[product] = beta / square;
    }
    return any;
}

/* Sets `load`, so that the term for div v = d and div t = e is the sum over the Gauss points of load e. */
INLINE void divergence_form_apply(int dim, const Batch *batch, const DivergenceForm *form, const LaneField d,
                                  LaneField load)
{
    const int n = element_nodes(dim);
    for (int q = 0; q < n; q++)
        load[q] = form->whole * d[q];
    for (int product = 0; product < mixed_product_count(dim); product++) {
        Lanes moment = {0};
#pragma GCC unroll 9
        for (int q = 0; q < n; q++)
            moment += (double)mixed_product(product, q) * batch->weight[q] * d[q];
        moment *= form->mixed[product];
#pragma GCC unroll 9
        for (int q = 0; q < n; q++)
            load[q] += (double)mixed_product(product, q) * moment;
    }
    for (int q = 0; q < n; q++)
        load[q] *= batch->weight[q];
}

#endif
