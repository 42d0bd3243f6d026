/* Computes the cell matrices of fluid/cell_integrals.h by Gauss quadrature, for a batch of LANES cells at a
 * time. `dim` is a constant once the functions are inlined, so 2D and 3D each get their own code. Throughout,
 * a is a test function's node and i its component, b is a trial function's node and j its component, and q is
 * a Gauss point. */
#include "fluid/cell_integrals_lanes.h"

#include "fluid/divergence_form.h"

enum { MOST_UNKNOWNS = 3 * MOST_CELL_NODES };

/* The matrices and right sides of a batch's cells, each laid out as in solve/system.h. */
typedef struct {
    Lanes momentum[MOST_UNKNOWNS * MOST_UNKNOWNS], divergence[4 * MOST_UNKNOWNS], mass[4 * 4],
        force[MOST_UNKNOWNS];
} BatchMatrices;

/* The momentum matrix's entry for the test function N_a e_i and the trial function N_b e_j. */
INLINE Lanes *entry(int dim, BatchMatrices *local, int a, int i, int b, int j)
{
    const long n = element_nodes(dim);
    return &local->momentum[((i * n + a) * dim + j) * n + b];
}

/* Sets the entries between node a and each node b >= a, and their transposes, to the symmetric terms. These
 * are the stabilising terms and the viscous term 2 mu D(v):D(t), whose entry is the integral of
 *
 *     mu (dN_a/dx_j dN_b/dx_i + delta_ij grad N_a . grad N_b). */
INLINE void set_symmetric_terms(int dim, const Batch *batch, const Advection *advection,
                                const DivergenceForm *form, int a, BatchMatrices *local)
{
    const int n = element_nodes(dim);
    LaneField test[3], test_fluctuation;
    for (int q = 0; q < n; q++) {
        for (int i = 0; i < dim; i++)
            test[i][q] = advection->viscosity * batch->weight[q] * batch_gradient(dim, batch, a, q)[i];
        if (advection->stabilised)
            test_fluctuation[q] =
                advection->streamline_coefficient * batch->weight[q] * advection->fluctuation[a * n + q];
    }
    for (int b = a; b < n; b++) {
        Lanes block[3][3] = {{{0}}}, diagonal = {0};
#pragma GCC unroll 9
        for (int q = 0; q < n; q++)
#pragma GCC unroll 9
            for (int k = 0; k < dim * dim; k++)
                block[k / dim][k % dim] += test[k % dim][q] * batch_gradient(dim, batch, b, q)[k / dim];
        if (advection->stabilised)
#pragma GCC unroll 9
            for (int q = 0; q < n; q++)
                diagonal += test_fluctuation[q] * advection->fluctuation[b * n + q];
        for (int i = 0; i < dim; i++)
            diagonal += block[i][i];
        divergence_form_add(dim, advection, batch, form, a, b, block);
#pragma GCC unroll 9
        for (int k = 0; k < dim * dim; k++) {
            const int i = k / dim, j = k % dim;
            *entry(dim, local, a, i, b, j) = *entry(dim, local, b, j, a, i) =
                i == j ? block[i][j] + diagonal : block[i][j];
        }
    }
}

/* Adds the terms of fluid/subgrid_viscosity.h, with the coefficients of each cell's centre node. The integral
 * of the product of two fluctuations is that of the gradients, less that of their means. */
INLINE void add_subgrid_terms(const Mesh *mesh, const MomentumTerms *terms, const Batch *batch,
                              BatchMatrices *local)
{
    enum { N = 9 };
    LaneField coefficients[3], divergences[2 * N];
    Lanes volume = {0}, sums[N][2] = {{{0}}};
    batch_gather(2, mesh, batch, terms->subgrid, coefficients);
    for (int q = 0; q < N; q++)
        volume += batch->weight[q];
    for (int row = 0; row < 2 * N; row++) {
        batch_divergence(2, batch, row % N, row / N, divergences[row]);
        for (int q = 0; q < N; q++)
            sums[row % N][row / N] += batch->weight[q] * batch_gradient(2, batch, row % N, q)[row / N];
    }
    for (int a = 0; a < N; a++)
        for (int b = a; b < N; b++) {
            Lanes product = -(sums[a][0] * sums[b][0] + sums[a][1] * sums[b][1]) / volume, block[4] = {{0}};
            for (int q = 0; q < N; q++) {
                const Lanes *test = batch_gradient(2, batch, a, q), *trial = batch_gradient(2, batch, b, q);
                product += batch->weight[q] * (test[0] * trial[0] + test[1] * trial[1]);
#pragma GCC unroll 4
                for (int k = 0; k < 4; k++)
                    block[k] +=
                        batch->weight[q] * divergences[k / 2 * N + a][q] * divergences[k % 2 * N + b][q];
            }
            for (int k = 0; k < 4; k++) {
                Lanes value = coefficients[1][N / 2] * block[k];
                if (k / 2 == k % 2)
                    value += coefficients[0][N / 2] * product;
                *entry(2, local, a, k / 2, b, k % 2) += value;
                if (b > a)
                    *entry(2, local, b, k % 2, a, k / 2) += value;
            }
        }
}

/* Adds the integral of N_a force to row (a, i) of column (b, j), for every a. `force` is given at the Gauss
 * points, includes their weights, and is overwritten. */
INLINE void add_column(int dim, LaneField force, int i, int b, int j, BatchMatrices *local)
{
    tensor_test(dim, force);
#pragma GCC unroll 9
    for (int a = 0; a < element_nodes(dim); a++)
        *entry(dim, local, a, i, b, j) += force[a];
}

/* Adds, for the trial function at node b, rho (weights[0] v + (u - w).grad v + v div u / 2).t, without the
 * terms in u in the gradient form. With an axis of symmetry it also adds the hoop stress
 * 2 mu v_r t_r / r^2. */
INLINE void add_inertia_and_convection(int dim, const MomentumTerms *terms, const Batch *batch,
                                       const Advection *advection, int b, BatchMatrices *local)
{
    const int n = element_nodes(dim);
    const Basis *rule = element_rule(dim);
    LaneField force;
#pragma GCC unroll 9
    for (int q = 0; q < n; q++) {
        Lanes sum = rule[q].value[b] * advection->half_divergence[q];
#pragma GCC unroll 3
        for (int j = 0; j < dim; j++)
            sum += advection->relative_velocity[j][q] * batch_gradient(dim, batch, b, q)[j];
        force[q] = batch->weight[q] * (terms->inertia * rule[q].value[b] + terms->density * sum);
    }
    tensor_test(dim, force);
    for (int i = 0; i < dim; i++)
#pragma GCC unroll 9
        for (int a = 0; a < n; a++)
            *entry(dim, local, a, i, b, i) += force[a];
    if (dim == 3 || batch->radial == NO_AXIS)
        return;
    for (int q = 0; q < n; q++)
        force[q] =
            2 * advection->viscosity * rule[q].value[b] * batch->weight[q] * batch->hoop[q] * batch->hoop[q];
    add_column(dim, force, batch->radial, b, batch->radial, local);
}

/* Adds rho (v.grad u + u div v / 2).t, the terms of the gradient and Newton forms in which v does the
 * advecting. */
INLINE void add_gradient_form_terms(int dim, const MomentumTerms *terms, const Batch *batch,
                                    const Advection *advection, BatchMatrices *local)
{
    const int n = element_nodes(dim);
    const Basis *rule = element_rule(dim);
    const double half = terms->skew ? 0.5 : 0;
    for (int k = 0; k < dim * dim; k++) {
        const int i = k / dim, j = k % dim;
        LaneField gradient, velocity;
        for (int q = 0; q < n; q++) {
            gradient[q] = terms->density * batch->weight[q] * advection->gradient[i][j][q];
            velocity[q] = half * terms->density * batch->weight[q] * advection->velocity[i][q];
        }
        for (int b = 0; b < n; b++) {
            LaneField force;
            batch_divergence(dim, batch, b, j, force);
#pragma GCC unroll 9
            for (int q = 0; q < n; q++)
                force[q] = rule[q].value[b] * gradient[q] + velocity[q] * force[q];
            add_column(dim, force, i, b, j, local);
        }
    }
}

/* The right side is the integral of source.t, plus rho (u.grad u + u div u / 2).t in Newton's form. */
INLINE void set_force(int dim, const Mesh *mesh, const MomentumTerms *terms, const Batch *batch,
                      const Advection *advection, Lanes *force)
{
    const long n = element_nodes(dim);
    LaneField source[3];
    batch_interpolate(dim, mesh, batch, terms->source, source);
    for (int i = 0; i < dim; i++) {
        for (int q = 0; terms->form == FORM_NEWTON && q < n; q++) {
            Lanes sum = advection->half_divergence[q] * advection->velocity[i][q];
            for (int j = 0; j < dim; j++)
                sum += advection->gradient[i][j][q] * advection->velocity[j][q];
            source[i][q] += terms->density * sum;
        }
        for (int q = 0; q < n; q++)
            force[i * n + q] = batch->weight[q] * source[i][q];
        tensor_test(dim, force + i * n);
    }
}

/* Sets M, the integral of q p, and B, the integral of -q div v. The pressure's basis functions are 1 and the
 * components of x - (the cell's centre node). */
INLINE void set_pressure_matrices(int dim, const Batch *batch, BatchMatrices *local)
{
    const int n = element_nodes(dim), pressure_terms = 1 + dim;
    LaneField test[4];
    for (int k = 0; k < pressure_terms; k++)
        for (int q = 0; q < n; q++)
            test[k][q] = k ? batch->weight[q] * batch->offset[k - 1][q] : batch->weight[q];
    for (int k = 0; k < pressure_terms; k++)
        for (int l = k; l < pressure_terms; l++) {
            Lanes sum = {0};
            for (int q = 0; q < n; q++)
                sum += l ? test[k][q] * batch->offset[l - 1][q] : test[k][q];
            local->mass[k * pressure_terms + l] = local->mass[l * pressure_terms + k] = sum;
        }
    for (int column = 0; column < dim * n; column++) {
        LaneField divergence;
        batch_divergence(dim, batch, column % n, column / n, divergence);
#pragma GCC unroll 4
        for (int k = 0; k < pressure_terms; k++) {
            Lanes sum = {0};
#pragma GCC unroll 9
            for (int q = 0; q < n; q++)
                sum -= test[k][q] * divergence[q];
            local->divergence[k * dim * n + column] = sum;
        }
    }
}

/* In 2D, prefetches one of 18 parts of the memory to which the batch's matrices will be written. The 18 calls
 * are spread through the computation, to hide the memory's latency. */
INLINE void prefetch_output(int dim, const Batch *batch, const CellMatrices *matrices, long part)
{
    const long width = 18, count = batch->count;
    for (long k = 0; dim == 2 && k < width * count; k += CACHE_LINE_DOUBLES)
        __builtin_prefetch(matrices->momentum + (batch->first * width + part * count) * width + k, 1, 2);
    for (long k = 0; dim == 2 && k < 3 * count; k += CACHE_LINE_DOUBLES)
        __builtin_prefetch(matrices->divergence + (batch->first * width + part * count) * 3 + k, 1, 2);
}

INLINE void assemble_batch(int dim, const Mesh *mesh, const MomentumTerms *terms, long first,
                           const CellMatrices *matrices)
{
    const long width = (long)dim * element_nodes(dim), pressure_terms = 1 + dim;
    Batch batch;
    Advection advection;
    DivergenceForm form;
    BatchMatrices local;
    batch_map(dim, mesh, first, &batch);
    batch_differentiate(dim, &batch);
    advection_evaluate(dim, mesh, terms, &batch, &advection);
    advection_stabilise(dim, terms, &batch, &advection);
    divergence_form_make(dim, terms, &batch, &advection, &form);
    for (int a = 0; a < element_nodes(dim); a++) {
        prefetch_output(dim, &batch, matrices, a);
        set_symmetric_terms(dim, &batch, &advection, &form, a, &local);
    }
    for (int b = 0; b < element_nodes(dim); b++) {
        prefetch_output(dim, &batch, matrices, element_nodes(dim) + b);
        add_inertia_and_convection(dim, terms, &batch, &advection, b, &local);
    }
    if (dim == 2 && terms->subgrid)
        add_subgrid_terms(mesh, terms, &batch, &local);
    if (terms->form & FORM_GRADIENT)
        add_gradient_form_terms(dim, terms, &batch, &advection, &local);
    batch_store(&batch, local.momentum, width * width, matrices->momentum);
    set_pressure_matrices(dim, &batch, &local);
    set_force(dim, mesh, terms, &batch, &advection, local.force);
    batch_store(&batch, local.divergence, pressure_terms * width, matrices->divergence);
    batch_store(&batch, local.mass, pressure_terms * pressure_terms, matrices->mass);
    batch_store(&batch, local.force, width, matrices->force);
}

void LANES_OWN(cells_assemble_chunk)(const Mesh *mesh, const MomentumTerms *terms, long first,
                                     const CellMatrices *matrices)
{
    for (long cell = first; cell < batch_chunk_end(mesh, first); cell += LANES)
        if (mesh->dim == 2)
            assemble_batch(2, mesh, terms, cell, matrices);
        else
            assemble_batch(3, mesh, terms, cell, matrices);
}

/* 2 D:D at Gauss point q, without the hoop strain. derivatives[i][k] is dv_i/dxi_k. */
INLINE void square_strain(int dim, const Batch *batch, LaneField derivatives[3][3], int q, Lanes *square)
{
    Lanes gradient[3][3] = {{{0}}};
#pragma GCC unroll 9
    for (int ij = 0; ij < dim * dim; ij++)
#pragma GCC unroll 3
        for (int k = 0; k < dim; k++)
            gradient[ij / dim][ij % dim] += derivatives[ij / dim][k][q] * batch->inverse[k][ij % dim][q];
    *square = (Lanes){0};
#pragma GCC unroll 9
    for (int ij = 0; ij < dim * dim; ij++) {
        const Lanes twice = gradient[ij / dim][ij % dim] + gradient[ij % dim][ij / dim];
        *square += twice * twice / 2;
    }
}

INLINE void add_flow_integrals(int dim, const Mesh *mesh, const double *velocity, const double *force,
                               long first, FlowIntegrals *total)
{
    Batch batch;
    LaneField values[3], derivatives[3][3], forces[3];
    Lanes square = {0}, strain = {0}, power = {0};
    batch_map(dim, mesh, first, &batch);
    batch_gather(dim, mesh, &batch, velocity, values);
    for (int i = 0; i < dim; i++) {
#pragma GCC unroll 3
        for (int k = 0; k < dim; k++)
            tensor_derivative(dim, GAUSS_REACH, k, values[i], derivatives[i][k]);
        tensor_interpolate(dim, values[i]);
    }
    for (int q = 0; q < element_nodes(dim); q++) {
        Lanes rate;
        square_strain(dim, &batch, derivatives, q, &rate);
        if (dim == 2 && batch.radial != NO_AXIS) {
            const Lanes hoop = values[batch.radial][q] * batch.hoop[q];
            rate += 2 * hoop * hoop;
        }
        strain += batch.weight[q] * rate;
        for (int i = 0; i < dim; i++)
            square += batch.weight[q] * values[i][q] * values[i][q];
    }
    if (force) {
        batch_interpolate(dim, mesh, &batch, force, forces);
        for (int q = 0; q < element_nodes(dim); q++)
            for (int i = 0; i < dim; i++)
                power += batch.weight[q] * forces[i][q] * values[i][q];
    }
    for (int lane = 0; lane < batch.count; lane++) {
        total->square += square[lane];
        total->strain += strain[lane];
        total->power += power[lane];
    }
}

FlowIntegrals LANES_OWN(cells_flow_chunk)(const Mesh *mesh, const double *velocity, const double *force,
                                          long first)
{
    FlowIntegrals total = {0};
    for (long cell = first; cell < batch_chunk_end(mesh, first); cell += LANES)
        if (mesh->dim == 2)
            add_flow_integrals(2, mesh, velocity, force, cell, &total);
        else
            add_flow_integrals(3, mesh, velocity, force, cell, &total);
    return total;
}
