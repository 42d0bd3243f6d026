#include "fluid/cell_integrals_lanes.h"

#include "fluid/advection.h"

enum { WIDTH = 3 * MOST_CELL_NODES };

/* A batch's blocks, as solve/system.h lays out each cell's. */
typedef struct {
    Lanes momentum[WIDTH * WIDTH], divergence[4 * WIDTH], mass[4 * 4], force[WIDTH];
} Local;

/* For component i of test function a, and component j of v at node b. */
INLINE Lanes *entry(int dim, Local *local, int a, int i, int b, int j)
{
    const long n = element_nodes(dim);
    return &local->momentum[((i * n + a) * dim + j) * n + b];
}

INLINE void add_bulk(int dim, const Batch *batch, const Advection *carrier, int a, int b, Lanes block[3][3])
{
    LaneField test[3], trial[3];
    for (int i = 0; i < dim; i++) {
        batch_divergence(dim, batch, a, i, test[i]);
        batch_divergence(dim, batch, b, i, trial[i]);
    }
    for (int q = 0; q < element_nodes(dim); q++) {
        const Lanes weight = carrier->bulk * batch->weight[q];
#pragma GCC unroll 3
        for (int i = 0; i < dim; i++)
#pragma GCC unroll 3
            for (int j = 0; j < dim; j++)
                block[i][j] += weight * test[i][q] * trial[j][q];
    }
}

/* Sets the symmetric terms between node a and each from it on, both ways round: viscosity and damping. */
INLINE void set_friction(int dim, const Flow *flow, const Batch *batch, const Advection *carrier, int a,
                         Local *local)
{
    const int n = element_nodes(dim);
    LaneField test[3], ripple;
    for (int q = 0; q < n; q++) {
        for (int i = 0; i < dim; i++)
            test[i][q] = flow->viscosity * batch->weight[q] * batch_gradient(dim, batch, a, q)[i];
        if (carrier->damped)
            ripple[q] = carrier->strength * batch->weight[q] * carrier->ripple[a * n + q];
    }
    for (int b = a; b < n; b++) {
        Lanes block[3][3] = {{{0}}}, common = {0};
#pragma GCC unroll 9
        for (int q = 0; q < n; q++)
#pragma GCC unroll 9
            for (int k = 0; k < dim * dim; k++)
                block[k / dim][k % dim] += test[k % dim][q] * batch_gradient(dim, batch, b, q)[k / dim];
        if (carrier->damped)
#pragma GCC unroll 9
            for (int q = 0; q < n; q++)
                common += ripple[q] * carrier->ripple[b * n + q];
        for (int i = 0; i < dim; i++)
            common += block[i][i];
        if (carrier->damped && flow->bulk)
            add_bulk(dim, batch, carrier, a, b, block);
#pragma GCC unroll 9
        for (int k = 0; k < dim * dim; k++) {
            const int i = k / dim, j = k % dim;
            *entry(dim, local, a, i, b, j) = *entry(dim, local, b, j, a, i) =
                i == j ? block[i][j] + common : block[i][j];
        }
    }
}

/* Tests a force along i, given at the points with their weights, that component j of v at node b causes. */
INLINE void add_column(int dim, LaneField force, int i, int b, int j, Local *local)
{
    tensor_test(dim, force);
#pragma GCC unroll 9
    for (int a = 0; a < element_nodes(dim); a++)
        *entry(dim, local, a, i, b, j) += force[a];
}

/* Adds inertia and convection, and about an axis the hoop stress, for v at node b. */
INLINE void add_transport(int dim, const Flow *flow, const Batch *batch, const Advection *carrier, int b,
                          Local *local)
{
    const int n = element_nodes(dim);
    const Basis *rule = element_rule(dim);
    LaneField force;
#pragma GCC unroll 9
    for (int q = 0; q < n; q++) {
        Lanes sum = rule[q].value[b] * carrier->swell[q];
#pragma GCC unroll 3
        for (int j = 0; j < dim; j++)
            sum += carrier->drift[j][q] * batch_gradient(dim, batch, b, q)[j];
        force[q] = batch->weight[q] * (flow->inertia * rule[q].value[b] + flow->density * sum);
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
            2 * flow->viscosity * rule[q].value[b] * batch->weight[q] * batch->hoop[q] * batch->hoop[q];
    add_column(dim, force, batch->radial, b, batch->radial, local);
}

/* Adds v.grad u, and in the skew forms u div v / 2. */
INLINE void add_sensitivity(int dim, const Flow *flow, const Batch *batch, const Advection *carrier,
                            Local *local)
{
    const int n = element_nodes(dim);
    const Basis *rule = element_rule(dim);
    const double half = flow->convection == CONVECTION_PLAIN ? 0 : 0.5;
    for (int k = 0; k < dim * dim; k++) {
        const int i = k / dim, j = k % dim;
        LaneField shear, velocity;
        for (int q = 0; q < n; q++) {
            shear[q] = flow->density * batch->weight[q] * carrier->shear[i][j][q];
            velocity[q] = half * flow->density * batch->weight[q] * carrier->velocity[i][q];
        }
        for (int b = 0; b < n; b++) {
            LaneField force;
            batch_divergence(dim, batch, b, j, force);
#pragma GCC unroll 9
            for (int q = 0; q < n; q++)
                force[q] = rule[q].value[b] * shear[q] + velocity[q] * force[q];
            add_column(dim, force, i, b, j, local);
        }
    }
}

/* The source, and in Newton's form the carrier's own convection. */
INLINE void set_force(int dim, const Mesh *mesh, const Flow *flow, const Batch *batch,
                      const Advection *carrier, Lanes *force)
{
    const long n = element_nodes(dim);
    LaneField source[3];
    batch_interpolate(dim, mesh, batch, flow->source, source);
    for (int i = 0; i < dim; i++) {
        for (int q = 0; flow->form == FORM_NEWTON && q < n; q++) {
            Lanes sum = carrier->swell[q] * carrier->velocity[i][q];
            for (int j = 0; j < dim; j++)
                sum += carrier->shear[i][j][q] * carrier->velocity[j][q];
            source[i][q] += flow->density * sum;
        }
        for (int q = 0; q < n; q++)
            force[i * n + q] = batch->weight[q] * source[i][q];
        tensor_test(dim, force + i * n);
    }
}

/* The pressure's terms are 1 and the offsets. */
INLINE void set_pressure(int dim, const Batch *batch, Local *local)
{
    const int n = element_nodes(dim), terms = 1 + dim;
    LaneField test[4];
    for (int k = 0; k < terms; k++)
        for (int q = 0; q < n; q++)
            test[k][q] = k ? batch->weight[q] * batch->offset[k - 1][q] : batch->weight[q];
    for (int k = 0; k < terms; k++)
        for (int l = k; l < terms; l++) {
            Lanes sum = {0};
            for (int q = 0; q < n; q++)
                sum += l ? test[k][q] * batch->offset[l - 1][q] : test[k][q];
            local->mass[k * terms + l] = local->mass[l * terms + k] = sum;
        }
    for (int column = 0; column < dim * n; column++) {
        LaneField swell;
        batch_divergence(dim, batch, column % n, column / n, swell);
#pragma GCC unroll 4
        for (int k = 0; k < terms; k++) {
            Lanes sum = {0};
#pragma GCC unroll 9
            for (int q = 0; q < n; q++)
                sum -= test[k][q] * swell[q];
            local->divergence[k * dim * n + column] = sum;
        }
    }
}

/* Fetches one of the 18 parts of the memory that a plane batch's blocks will go to, while they are computed.
 */
INLINE void fetch(int dim, const Batch *batch, const Blocks *blocks, long part)
{
    const long width = 18, count = batch->count;
    for (long k = 0; dim == 2 && k < width * count; k += CACHE_LINE_DOUBLES)
        __builtin_prefetch(blocks->momentum + (batch->first * width + part * count) * width + k, 1, 2);
    for (long k = 0; dim == 2 && k < 3 * count; k += CACHE_LINE_DOUBLES)
        __builtin_prefetch(blocks->divergence + (batch->first * width + part * count) * 3 + k, 1, 2);
}

INLINE void assemble(int dim, const Mesh *mesh, const Flow *flow, long first, const Blocks *blocks)
{
    const long width = (long)dim * element_nodes(dim), terms = 1 + dim;
    Batch batch;
    Advection carrier;
    Local local;
    batch_map(dim, mesh, first, &batch);
    batch_differentiate(dim, &batch);
    advection_evaluate(dim, mesh, flow, &batch, &carrier);
    advection_stabilise(dim, flow, &batch, &carrier);
    for (int a = 0; a < element_nodes(dim); a++) {
        fetch(dim, &batch, blocks, a);
        set_friction(dim, flow, &batch, &carrier, a, &local);
    }
    for (int b = 0; b < element_nodes(dim); b++) {
        fetch(dim, &batch, blocks, element_nodes(dim) + b);
        add_transport(dim, flow, &batch, &carrier, b, &local);
    }
    if (flow->form & FORM_GRADIENT)
        add_sensitivity(dim, flow, &batch, &carrier, &local);
    batch_store(&batch, local.momentum, width * width, blocks->momentum);
    set_pressure(dim, &batch, &local);
    set_force(dim, mesh, flow, &batch, &carrier, local.force);
    batch_store(&batch, local.divergence, terms * width, blocks->divergence);
    batch_store(&batch, local.mass, terms * terms, blocks->mass);
    batch_store(&batch, local.force, width, blocks->force);
}

void LANES_OWN(cells_assemble_run)(const Mesh *mesh, const Flow *flow, long first, const Blocks *blocks)
{
    for (long cell = first; cell < batch_run_end(mesh, first); cell += LANES)
        if (mesh->dim == 2)
            assemble(2, mesh, flow, cell, blocks);
        else
            assemble(3, mesh, flow, cell, blocks);
}

INLINE void add_squares(int dim, const Mesh *mesh, const double *velocity, long first, double *total)
{
    Batch batch;
    LaneField values[3];
    Lanes sum = {0};
    batch_map(dim, mesh, first, &batch);
    batch_interpolate(dim, mesh, &batch, velocity, values);
    for (int q = 0; q < element_nodes(dim); q++)
        for (int i = 0; i < dim; i++)
            sum += batch.weight[q] * values[i][q] * values[i][q];
    for (int lane = 0; lane < batch.count; lane++)
        *total += sum[lane];
}

double LANES_OWN(cells_square_run)(const Mesh *mesh, const double *velocity, long first)
{
    double total = 0;
    for (long cell = first; cell < batch_run_end(mesh, first); cell += LANES)
        if (mesh->dim == 2)
            add_squares(2, mesh, velocity, cell, &total);
        else
            add_squares(3, mesh, velocity, cell, &total);
    return total;
}
