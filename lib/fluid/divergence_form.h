/* The two terms that are tested with div t, as one bilinear form in the divergences: grad-div, of
 * fluid/advection.h, and that of fluid/bulk_viscosity.h. It is all inline, to be compiled with
 * cell_integrals_lanes.c. */
#ifndef FLOTSAM_FLUID_DIVERGENCE_FORM_H
#define FLOTSAM_FLUID_DIVERGENCE_FORM_H

#include "fluid/advection.h"
#include "fluid/bulk_viscosity.h"

/* The form in each cell of a batch. */
typedef struct {
    bool has_whole, has_mixed; /* whether each part is present in any cell; if not, its fields are not set */
    Lanes whole;               /* the coefficient of div v div t */
    /* [a][i][P]: the integral of P div(N_a e_i), times sqrt(beta / integral of P^2) */
    Lanes moments[MOST_CELL_NODES][3][4];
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

/* The size l of each cell for a product: the root of the mean area of its sections in the plane of the
 * product's two coordinates. An extruded cell thus has its plane cell's size. For xyz, it is the volume's
 * root. */
INLINE void mixed_product_size(int dim, const Batch *batch, int product, Lanes *size)
{
    const bool section = dim == 3 && product < 3;
    *size = (Lanes){0};
    for (int q = 0; q < element_nodes(dim); q++) {
        Lanes weight =
            batch->radial == NO_AXIS ? batch->weight[q] : batch->weight[q] * batch->hoop[q] / (2 * M_PI);
        if (section) { /* by the co-area formula, over the third coordinate's range of 2 */
            Lanes squared = {0};
            for (int i = 0; i < 3; i++)
                squared += batch->inverse[2 - product][i][q] * batch->inverse[2 - product][i][q];
            for (int lane = 0; lane < LANES; lane++)
                weight[lane] *= sqrt(squared[lane]) / 2;
        }
        *size += weight;
    }
    for (int lane = 0; lane < LANES; lane++)
        (*size)[lane] = product < 3 ? sqrt((*size)[lane]) : cbrt((*size)[lane]);
}

/* beta: [P] */
INLINE void divergence_form_set_moments(int dim, const Batch *batch, const Lanes *beta, DivergenceForm *form)
{
    const int n = element_nodes(dim);
    LaneField weights[4], divergence;
    for (int product = 0; product < mixed_product_count(dim); product++) {
        Lanes scale = {0};
        for (int q = 0; q < n; q++)
            scale += (double)abs(mixed_product(product, q)) * batch->weight[q];
        for (int lane = 0; lane < LANES; lane++)
            scale[lane] = sqrt(beta[product][lane] / scale[lane]);
        for (int q = 0; q < n; q++)
            weights[product][q] = (double)mixed_product(product, q) * scale * batch->weight[q];
    }
    for (int row = 0; row < dim * n; row++) {
        Lanes sums[4] = {{0}};
        batch_divergence(dim, batch, row / dim, row % dim, divergence);
        for (int q = 0; q < n; q++)
#pragma GCC unroll 4
            for (int product = 0; product < mixed_product_count(dim); product++)
                sums[product] += weights[product][q] * divergence[q];
        for (int product = 0; product < mixed_product_count(dim); product++)
            form->moments[row / dim][row % dim][product] = sums[product];
    }
}

INLINE void divergence_form_make(int dim, const MomentumTerms *terms, const Batch *batch,
                                 const Advection *advection, DivergenceForm *form)
{
    form->has_whole = terms->grad_div && advection->stabilised;
    form->whole = form->has_whole ? advection->grad_div : (Lanes){0};
    form->has_mixed = false;
    if (terms->gravity_scale == 0 && terms->tension_scale == 0)
        return;
    Lanes size, beta[4];
    for (int product = 0; product < mixed_product_count(dim); product++) {
        mixed_product_size(dim, batch, product, &size);
        for (int lane = 0; lane < LANES; lane++) {
            beta[product][lane] = bulk_viscosity(terms, advection->viscosity[lane], size[lane]);
            form->has_mixed |= beta[product][lane] > 0;
        }
    }
    if (!form->has_mixed)
        return;
    divergence_form_set_moments(dim, batch, beta, form);
    if (terms->convection == CONVECTION_SKEW) {
        form->has_whole = true;
        form->whole = BULK_FRACTION_UNDER_SKEW * beta[mixed_product_count(dim) - 1];
    }
}

/* block[i][j] += integral of whole div(N_a e_i) div(N_b e_j), with an axis of symmetry */
INLINE void divergence_form_add_on_ring(const Batch *batch, const DivergenceForm *form, int a, int b,
                                        Lanes block[3][3])
{
    LaneField test[2], trial[2];
    for (int i = 0; i < 2; i++) {
        batch_divergence(2, batch, a, i, test[i]);
        batch_divergence(2, batch, b, i, trial[i]);
    }
    for (int q = 0; q < element_nodes(2); q++) {
        const Lanes weight = form->whole * batch->weight[q];
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            block[k / 2][k % 2] += weight * test[k / 2][q] * trial[k % 2][q];
    }
}

/* Adds the form for t = N_a e_i and v = N_b e_j to block[i][j]. On entry that is the integral of
 * mu dN_a/dx_j dN_b/dx_i, so without an axis its transpose gives the integral of div v div t. */
INLINE void divergence_form_add(int dim, const Advection *advection, const Batch *batch,
                                const DivergenceForm *form, int a, int b, Lanes block[3][3])
{
    if (form->has_whole && dim == 2 && batch->radial != NO_AXIS) {
        divergence_form_add_on_ring(batch, form, a, b, block);
    } else if (form->has_whole) {
        const Lanes ratio = form->whole * (1 / advection->viscosity);
        Lanes transpose[9];
#pragma GCC unroll 9
        for (int k = 0; k < dim * dim; k++)
            transpose[k] = block[k % dim][k / dim];
#pragma GCC unroll 9
        for (int k = 0; k < dim * dim; k++)
            block[k / dim][k % dim] += ratio * transpose[k];
    }
    for (int product = 0; form->has_mixed && product < mixed_product_count(dim); product++)
#pragma GCC unroll 9
        for (int k = 0; k < dim * dim; k++)
            block[k / dim][k % dim] +=
                form->moments[a][k / dim][product] * form->moments[b][k % dim][product];
}

#endif
