#include "fluid/cells.h"

#include "base/lanes.h"
#include "base/machine.h"
#include "base/memory.h"
#include "base/vector.h"

#include <string.h>

enum { MOST = MOST_CELL_NODES };

/* Below this cell Reynolds number Galerkin's method needs no help. */
static const double SMOOTH_REYNOLDS = 20;
/* A bulk viscosity, over density times drift times half the cell. */
static const double BULK_VISCOSITY = 0.5;

/* LANES cells, side by side. There are as many Gauss points q as nodes a: n of each. */
typedef struct {
    long first;
    int count;                       /* lanes beyond it repeat the last cell */
    int radial;                      /* the coordinate that is the radius, or NO_AXIS */
    Lanes offset[MOST][3];           /* [q]: from the centre node */
    Lanes weight[MOST];              /* [q]: with the Jacobian and the ring */
    Lanes hoop[MOST];                /* [q]: 1 / r */
    Lanes inverse[MOST][3][3];       /* [q]: d place / d x */
    Lanes gradient[MOST * MOST * 3]; /* [a][q][dim] */
    Lanes transport[MOST * MOST];    /* [a][q]: the inertia and the convection of a shape function */
    Lanes ripple[MOST * MOST];       /* [a][q]: see damp */
    Lanes carrier[MOST][3], drift[MOST][3], shear[MOST][3][3]; /* [q]: u, what carries v, and grad u */
    Lanes source[MOST][3];                                     /* [q] */
    Lanes bulk;                                                /* see damp */
    bool damped;
} Batch;

INLINE void gather(int dim, const Mesh *mesh, const Batch *batch, const double *field, Lanes nodal[][3])
{
    const int *nodes[LANES];
    for (int lane = 0; lane < LANES; lane++)
        nodes[lane] = mesh->cells +
                      (batch->first + (lane < batch->count ? lane : batch->count - 1)) * element_nodes(dim);
    for (int a = 0; a < element_nodes(dim); a++) {
        const double *at[LANES];
#pragma GCC unroll 8
        for (int lane = 0; lane < LANES; lane++)
            at[lane] = field + (long)nodes[lane][a] * dim;
#pragma GCC unroll 3
        for (int i = 0; i < dim; i++)
            nodal[a][i] =
                (Lanes){at[0][i], at[1][i], at[2][i], at[3][i], at[4][i], at[5][i], at[6][i], at[7][i]};
    }
}

/* Writes each cell's block of `size` numbers. */
INLINE void store(const Batch *batch, const Lanes *values, long size, double *blocks)
{
    double *block = blocks + batch->first * size;
    long done = 0;
    for (; batch->count == LANES && done + LANES <= size; done += LANES) {
        Lanes tile[LANES];
        lanes_transpose(values + done, tile);
#pragma GCC unroll 8
        for (int lane = 0; lane < LANES; lane++)
            memcpy(block + lane * size + done, &tile[lane], sizeof(Lanes));
    }
    for (int lane = 0; lane < batch->count; lane++)
        for (long k = done; k < size; k++)
            block[lane * size + k] = values[k][lane];
}

INLINE void combine(int dim, const double *weights, Lanes nodal[][3], Lanes value[3])
{
    for (int i = 0; i < dim; i++) {
        Lanes sum = {0};
        for (int a = 0; a < element_nodes(dim); a++)
            sum += weights[a] * nodal[a][i];
        value[i] = sum;
    }
}

INLINE void invert(int dim, Lanes tangent[3][3], Lanes inverse[3][3], Lanes *jacobian)
{
    for (int a = 0; a < dim; a++)
        for (int i = 0; i < dim; i++) {
            const int b = (a + 1) % dim, c = (a + 2) % dim, j = (i + 1) % dim, k = (i + 2) % dim;
            inverse[a][i] = dim == 2 ? (a == i ? 1.0 : -1.0) * tangent[b][j]
                                     : tangent[b][j] * tangent[c][k] - tangent[b][k] * tangent[c][j];
        }
    *jacobian = (Lanes){0};
    for (int i = 0; i < dim; i++)
        *jacobian += tangent[0][i] * inverse[0][i];
    const Lanes reciprocal = 1 / *jacobian;
    for (int a = 0; a < dim; a++)
        for (int i = 0; i < dim; i++)
            inverse[a][i] *= reciprocal;
}

INLINE void map_cells(int dim, const Mesh *mesh, long first, Batch *batch)
{
    const int n = element_nodes(dim);
    const Basis *rule = element_rule(dim);
    batch->first = first;
    batch->count = mesh->cell_count - first < LANES ? (int)(mesh->cell_count - first) : LANES;
    batch->radial = mesh->axis == NO_AXIS ? NO_AXIS : 1 - mesh->axis;
    Lanes x[MOST][3], centre[3];
    gather(dim, mesh, batch, mesh->nodes, x);
    for (int i = 0; i < dim; i++) {
        centre[i] = x[n / 2][i];
        for (int a = 0; a < n; a++)
            x[a][i] -= centre[i];
    }
    for (int q = 0; q < n; q++) {
        Lanes tangent[3][3], jacobian;
        combine(dim, rule[q].value, x, batch->offset[q]);
        for (int a = 0; a < dim; a++)
            combine(dim, rule[q].slope[a], x, tangent[a]);
        invert(dim, tangent, batch->inverse[q], &jacobian);
        batch->weight[q] = rule[q].weight * jacobian;
        if (batch->radial != NO_AXIS) {
            const Lanes radius = centre[batch->radial] + batch->offset[q][batch->radial];
            batch->weight[q] *= 2 * M_PI * radius;
            batch->hoop[q] = 1 / radius;
        }
    }
}

INLINE Lanes *gradient(int dim, Batch *batch, int a, int q)
{
    return batch->gradient + (long)(a * element_nodes(dim) + q) * dim;
}

INLINE void differentiate(int dim, Batch *batch)
{
    const Basis *rule = element_rule(dim);
    for (int q = 0; q < element_nodes(dim); q++)
        for (int a = 0; a < element_nodes(dim); a++)
            for (int i = 0; i < dim; i++) {
                Lanes sum = {0};
                for (int k = 0; k < dim; k++)
                    sum += rule[q].slope[k][a] * batch->inverse[q][k][i];
                gradient(dim, batch, a, q)[i] = sum;
            }
}

/* The convection at one point, from the carrier's values at the nodes. */
INLINE void carry(int dim, const Flow *flow, int q, Lanes u[][3], Batch *batch)
{
    const int n = element_nodes(dim);
    const double *value = element_rule(dim)[q].value;
    Lanes swell = {0};
    for (int i = 0; i < dim; i++) {
        for (int j = 0; j < dim; j++) {
            Lanes sum = {0};
            for (int a = 0; a < n; a++)
                sum += u[a][i] * gradient(dim, batch, a, q)[j];
            batch->shear[q][i][j] = sum;
        }
        swell += batch->shear[q][i][i];
    }
    if (batch->radial != NO_AXIS)
        swell += batch->carrier[q][batch->radial] * batch->hoop[q];
    swell *= flow->convection != CONVECTION_PLAIN && (flow->form & FORM_PICARD) ? 0.5 : 0;
    for (int a = 0; a < n; a++) {
        Lanes sum = value[a] * swell;
        for (int j = 0; j < dim; j++)
            sum += batch->drift[q][j] * gradient(dim, batch, a, q)[j];
        batch->transport[a * n + q] = flow->inertia * value[a] + flow->density * sum;
    }
    for (int i = 0; flow->form == FORM_NEWTON && i < dim; i++) {
        Lanes sum = swell * batch->carrier[q][i];
        for (int j = 0; j < dim; j++)
            sum += batch->shear[q][i][j] * batch->carrier[q][j];
        batch->source[q][i] += flow->density * sum;
    }
}

INLINE void interpolate(int dim, const Mesh *mesh, const Flow *flow, Lanes u[][3], Batch *batch)
{
    const Basis *rule = element_rule(dim);
    Lanes w[MOST][3], source[MOST][3];
    gather(dim, mesh, batch, flow->carrier, u);
    gather(dim, mesh, batch, flow->mesh_velocity, w);
    gather(dim, mesh, batch, flow->source, source);
    for (int q = 0; q < element_nodes(dim); q++) {
        combine(dim, rule[q].value, u, batch->carrier[q]);
        combine(dim, rule[q].value, w, batch->drift[q]);
        combine(dim, rule[q].value, source, batch->source[q]);
        for (int i = 0; i < dim; i++)
            batch->drift[q][i] =
                (flow->form & FORM_PICARD ? 1.0 : 0.0) * batch->carrier[q][i] - batch->drift[q][i];
        carry(dim, flow, q, u, batch);
    }
}

/* The time to drift over half of each cell, faded out as the cell Reynolds number falls. */
INLINE bool crossing_time(int dim, const Flow *flow, const Batch *batch, Lanes *time)
{
    const int centre = element_nodes(dim) / 2;
    Lanes speed = {0}, pace = {0};
    for (int k = 0; k < dim; k++) {
        Lanes along = {0};
        for (int i = 0; i < dim; i++)
            along += batch->inverse[centre][k][i] * batch->drift[centre][i];
        pace += along * along;
        speed += batch->drift[centre][k] * batch->drift[centre][k];
    }
    bool any = false;
    for (int lane = 0; lane < LANES; lane++) {
        const double half = pace[lane] > 0 ? 1 / sqrt(pace[lane]) : 0;
        const double reynolds = 2 * flow->density * speed[lane] * half / flow->viscosity;
        (*time)[lane] = reynolds > SMOOTH_REYNOLDS ? half * (1 - SMOOTH_REYNOLDS / reynolds) : 0;
        any |= reynolds > SMOOTH_REYNOLDS;
    }
    return any;
}

/* Damps ripples along streamlines. A shape function's ripple is drift . (its gradient - the cell's mean of
 * that), and the term is the integral of ripple(v) ripple(t), times half the crossing time, times the share
 * of the carrier's gradient that is ripple. It only removes energy, and on a smooth flow is of third order.
 * A bulk viscosity, which the true flow does not feel, damps the divergence that the pressure cannot see. */
INLINE void damp(int dim, const Flow *flow, Lanes u[][3], Batch *batch)
{
    const int n = element_nodes(dim);
    Lanes time, volume = {0}, rough = {0}, whole = {0}, strength;
    batch->damped = flow->convection == CONVECTION_STABLE && crossing_time(dim, flow, batch, &time);
    if (!batch->damped)
        return;
    for (int q = 0; q < n; q++)
        volume += batch->weight[q];
    for (int a = 0; a < n; a++) {
        Lanes mean[3] = {{0}};
        for (int q = 0; q < n; q++)
            for (int i = 0; i < dim; i++)
                mean[i] += batch->weight[q] * gradient(dim, batch, a, q)[i];
        for (int i = 0; i < dim; i++)
            mean[i] /= volume;
        for (int q = 0; q < n; q++) {
            batch->ripple[a * n + q] = (Lanes){0};
            for (int i = 0; i < dim; i++)
                batch->ripple[a * n + q] += batch->drift[q][i] * (gradient(dim, batch, a, q)[i] - mean[i]);
        }
    }
    for (int q = 0; q < n; q++) {
        Lanes speed = {0}, shear = {0};
        for (int i = 0; i < dim; i++) {
            Lanes ripple = {0};
            for (int a = 0; a < n; a++)
                ripple += batch->ripple[a * n + q] * u[a][i];
            rough += batch->weight[q] * ripple * ripple;
            speed += batch->drift[q][i] * batch->drift[q][i];
            for (int j = 0; j < dim; j++)
                shear += batch->shear[q][i][j] * batch->shear[q][i][j];
        }
        whole += batch->weight[q] * speed * shear;
    }
    for (int lane = 0; lane < LANES; lane++)
        strength[lane] =
            whole[lane] > 0 ? sqrt(flow->density * time[lane] / 2 * sqrt(rough[lane] / whole[lane])) : 0;
    for (int k = 0; k < n * n; k++)
        batch->ripple[k] *= strength;
    batch->bulk = (Lanes){0};
    for (int i = 0; i < dim; i++)
        batch->bulk +=
            BULK_VISCOSITY * flow->density * time * batch->drift[n / 2][i] * batch->drift[n / 2][i];
}

/* Test function a at the Gauss points, times their weights. */
typedef struct {
    int a;
    Lanes value[MOST], gradient[MOST][3];
} Test;

/* A batch's blocks, as solve/system.h lays out each cell's. */
typedef struct {
    Lanes momentum[3 * MOST * 3 * MOST], divergence[4 * 3 * MOST], mass[4 * 4], force[3 * MOST];
} Local;

INLINE Lanes *entry(int dim, Local *local, int a, int i, int b, int j)
{
    const long n = element_nodes(dim);
    return &local->momentum[((i * n + a) * dim + j) * n + b];
}

/* Adds v.grad u, and in the skew forms u div v / 2, for v at node b. */
INLINE void add_sensitivity(int dim, const Flow *flow, Batch *batch, const Test *test, int b, Local *local)
{
    const Basis *rule = element_rule(dim);
    const double half = flow->convection == CONVECTION_PLAIN ? 0 : 0.5;
    Lanes block[3][3] = {{{0}}};
    for (int q = 0; q < element_nodes(dim); q++)
        for (int j = 0; j < dim; j++) {
            Lanes swell = gradient(dim, batch, b, q)[j];
            if (j == batch->radial)
                swell += rule[q].value[b] * batch->hoop[q];
            for (int i = 0; i < dim; i++)
                block[i][j] += test->value[q] * (rule[q].value[b] * batch->shear[q][i][j] +
                                                 half * batch->carrier[q][i] * swell);
        }
    for (int i = 0; i < dim; i++)
        for (int j = 0; j < dim; j++)
            *entry(dim, local, test->a, i, b, j) += flow->density * block[i][j];
}

/* The divergence of node a's shape function along each coordinate. */
INLINE void swell_of(int dim, Batch *batch, int a, int q, Lanes swell[3])
{
    for (int i = 0; i < dim; i++) {
        swell[i] = gradient(dim, batch, a, q)[i];
        if (i == batch->radial)
            swell[i] += element_rule(dim)[q].value[a] * batch->hoop[q];
    }
}

INLINE void add_bulk(int dim, Batch *batch, int a, int b, Lanes block[3][3])
{
    for (int q = 0; q < element_nodes(dim); q++) {
        Lanes test[3], trial[3];
        swell_of(dim, batch, a, q, test);
        swell_of(dim, batch, b, q, trial);
        const Lanes weight = batch->bulk * batch->weight[q];
#pragma GCC unroll 3
        for (int i = 0; i < dim; i++)
#pragma GCC unroll 3
            for (int j = 0; j < dim; j++)
                block[i][j] += weight * test[i] * trial[j];
    }
}

/* Sets the terms that are symmetric, both ways round. */
INLINE void couple_nodes(int dim, const Flow *flow, Batch *batch, const Test *test, int b, Local *local)
{
    const int n = element_nodes(dim), a = test->a;
    const Basis *rule = element_rule(dim);
    Lanes block[3][3] = {{{0}}}, common = {0}, hoop = {0};
#pragma GCC unroll 9
    for (int q = 0; q < n; q++)
#pragma GCC unroll 3
        for (int i = 0; i < dim; i++)
#pragma GCC unroll 3
            for (int j = 0; j < dim; j++)
                block[i][j] += test->gradient[q][j] * gradient(dim, batch, b, q)[i];
    for (int i = 0; i < dim; i++)
        common += block[i][i];
    if (batch->damped && flow->bulk)
        add_bulk(dim, batch, a, b, block);
    for (int q = 0; batch->damped && q < n; q++)
        common += batch->weight[q] * batch->ripple[a * n + q] * batch->ripple[b * n + q];
    for (int q = 0; batch->radial != NO_AXIS && q < n; q++)
        hoop += 2 * flow->viscosity * rule[q].value[b] * test->value[q] * batch->hoop[q] * batch->hoop[q];
#pragma GCC unroll 3
    for (int i = 0; i < dim; i++) {
        block[i][i] += i == batch->radial ? common + hoop : common;
#pragma GCC unroll 3
        for (int j = 0; j < dim; j++)
            *entry(dim, local, a, i, b, j) = *entry(dim, local, b, j, a, i) = block[i][j];
    }
}

/* All that has node a's test function. Earlier nodes have set their symmetric terms with it. */
INLINE void test_node(int dim, const Flow *flow, Batch *batch, int a, Local *local)
{
    const int n = element_nodes(dim), width = dim * n;
    Test test;
    test.a = a;
    for (int q = 0; q < n; q++) {
        test.value[q] = element_rule(dim)[q].value[a] * batch->weight[q];
        for (int i = 0; i < dim; i++)
            test.gradient[q][i] = flow->viscosity * batch->weight[q] * gradient(dim, batch, a, q)[i];
    }
    for (int b = a; b < n; b++)
        couple_nodes(dim, flow, batch, &test, b, local);
    for (int b = 0; b < n; b++) {
        Lanes transport = {0};
#pragma GCC unroll 9
        for (int q = 0; q < n; q++)
            transport += test.value[q] * batch->transport[b * n + q];
        for (int i = 0; i < dim; i++)
            *entry(dim, local, a, i, b, i) += transport;
    }
    for (int b = 0; flow->form & FORM_GRADIENT && b < n; b++)
        add_sensitivity(dim, flow, batch, &test, b, local);
    for (int i = 0; i < dim; i++) {
        Lanes force = {0}, divergence[4] = {{0}};
        for (int q = 0; q < n; q++) {
            Lanes swell = batch->weight[q] * gradient(dim, batch, a, q)[i];
            if (i == batch->radial)
                swell += test.value[q] * batch->hoop[q];
            force += test.value[q] * batch->source[q][i];
            divergence[0] -= swell;
#pragma GCC unroll 3
            for (int k = 0; k < dim; k++)
                divergence[1 + k] -= swell * batch->offset[q][k];
        }
        local->force[i * n + a] = force;
#pragma GCC unroll 4
        for (int k = 0; k <= dim; k++)
            local->divergence[k * width + i * n + a] = divergence[k];
    }
}

INLINE void weigh_pressure(int dim, const Batch *batch, Lanes *mass)
{
    const int terms = 1 + dim;
    for (int k = 0; k < terms; k++)
        for (int l = k; l < terms; l++) {
            Lanes sum = {0};
            for (int q = 0; q < element_nodes(dim); q++) {
                const Lanes part = k ? batch->weight[q] * batch->offset[q][k - 1] : batch->weight[q];
                sum += l ? part * batch->offset[q][l - 1] : part;
            }
            mass[k * terms + l] = mass[l * terms + k] = sum;
        }
}

INLINE void assemble(int dim, const Mesh *mesh, const Flow *flow, long first, const Blocks *blocks)
{
    const long width = (long)dim * element_nodes(dim), terms = 1 + dim;
    Batch batch;
    Local local;
    Lanes u[MOST][3];
    map_cells(dim, mesh, first, &batch);
    differentiate(dim, &batch);
    interpolate(dim, mesh, flow, u, &batch);
    damp(dim, flow, u, &batch);
    for (int a = 0; a < element_nodes(dim); a++) {
        /* The memory that the blocks will go to is fetched meanwhile. */
        const double *ahead = blocks->momentum + first * width * width + (long)a * dim * width * batch.count;
        for (long k = 0; dim == 2 && k < dim * width * batch.count; k += LANES)
            __builtin_prefetch(ahead + k, 1, 2);
        test_node(dim, flow, &batch, a, &local);
    }
    weigh_pressure(dim, &batch, local.mass);
    store(&batch, local.momentum, width * width, blocks->momentum);
    store(&batch, local.divergence, terms * width, blocks->divergence);
    store(&batch, local.mass, terms * terms, blocks->mass);
    store(&batch, local.force, width, blocks->force);
}

/* Here the blocks' force is cell by cell: [cell_count][dim n]. */
WIDE static void assemble_batch(const Mesh *mesh, const Flow *flow, long first, const Blocks *blocks)
{
    if (mesh->dim == 2)
        assemble(2, mesh, flow, first, blocks);
    else
        assemble(3, mesh, flow, first, blocks);
}

void cells_assemble(const Mesh *mesh, const Flow *flow, const Blocks *blocks)
{
    const long n = element_nodes(mesh->dim), dim = mesh->dim;
    Blocks apart = *blocks;
    apart.force = RESIZE(double, NULL, mesh->cell_count *dim *n);
#pragma omp parallel for if (mesh->cell_count * n * n > 81L * THREADED_CELLS)
    for (long first = 0; first < mesh->cell_count; first += LANES)
        assemble_batch(mesh, flow, first, &apart);
    vector_zero(mesh->node_count * dim, blocks->force);
    for (long cell = 0; cell < mesh->cell_count; cell++)
        for (long i = 0; i < dim; i++)
            for (long a = 0; a < n; a++)
                blocks->force[mesh->cells[cell * n + a] * dim + i] += apart.force[(cell * dim + i) * n + a];
    free(apart.force);
}

INLINE double integrate_square(int dim, const Mesh *mesh, const double *velocity, long first)
{
    Batch batch;
    Lanes nodal[MOST][3], value[3], sum = {0};
    map_cells(dim, mesh, first, &batch);
    gather(dim, mesh, &batch, velocity, nodal);
    for (int q = 0; q < element_nodes(dim); q++) {
        combine(dim, element_rule(dim)[q].value, nodal, value);
        for (int i = 0; i < dim; i++)
            sum += batch.weight[q] * value[i] * value[i];
    }
    double total = 0;
    for (int lane = 0; lane < batch.count; lane++)
        total += sum[lane];
    return total;
}

WIDE static double square_batch(const Mesh *mesh, const double *velocity, long first)
{
    return mesh->dim == 2 ? integrate_square(2, mesh, velocity, first)
                          : integrate_square(3, mesh, velocity, first);
}

double cells_integrate_square(const Mesh *mesh, const double *velocity)
{
    const long count = (mesh->cell_count + LANES - 1) / LANES;
    double *parts = NEW(double, count), total = 0;
#pragma omp parallel for if (mesh->cell_count > THREADED_CELLS)
    for (long k = 0; k < count; k++)
        parts[k] = square_batch(mesh, velocity, k * LANES);
    for (long k = 0; k < count; k++)
        total += parts[k];
    free(parts);
    return total;
}
