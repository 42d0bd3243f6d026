#include "fluid/cells.h"

#include "base/lanes.h"
#include "base/memory.h"
#include "base/vector.h"

enum { MOST = MOST_CELL_NODES };

/* Below this cell Reynolds number Galerkin's method needs no help. */
static const double SMOOTH_REYNOLDS = 20;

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
    bool damped;
} Batch;

INLINE void gather(int dim, const Mesh *mesh, const Batch *batch, const double *field, Lanes nodal[][3])
{
    for (int lane = 0; lane < LANES; lane++) {
        const int *nodes = mesh->cells + (batch->first + (lane < batch->count ? lane : batch->count - 1)) *
                                             element_nodes(dim);
        for (int a = 0; a < element_nodes(dim); a++)
            for (int i = 0; i < dim; i++)
                nodal[a][i][lane] = field[(long)nodes[a] * dim + i];
    }
}

/* Writes entry `index` of each cell's block of `size` numbers. */
INLINE void store(const Batch *batch, const Lanes *value, long size, long index, double *blocks)
{
    double *entry = blocks + batch->first * size + index;
    if (batch->count == LANES)
#pragma GCC unroll 8
        for (int lane = 0; lane < LANES; lane++)
            entry[lane * size] = (*value)[lane];
    else
        for (int lane = 0; lane < batch->count; lane++)
            entry[lane * size] = (*value)[lane];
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
 */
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
}

/* Test function a at the Gauss points, times their weights. */
typedef struct {
    int a;
    Lanes value[MOST], gradient[MOST][3];
} Test;

/* Adds v.grad u, and in the skew forms u div v / 2, for v at node b. */
INLINE void add_sensitivity(int dim, const Flow *flow, Batch *batch, const Test *test, int b,
                            Lanes block[3][3])
{
    const Basis *rule = element_rule(dim);
    const double half = flow->convection == CONVECTION_PLAIN ? 0 : 0.5;
    for (int q = 0; q < element_nodes(dim); q++)
        for (int j = 0; j < dim; j++) {
            Lanes swell = gradient(dim, batch, b, q)[j];
            if (j == batch->radial)
                swell += rule[q].value[b] * batch->hoop[q];
            for (int i = 0; i < dim; i++)
                block[i][j] +=
                    flow->density * test->value[q] *
                    (rule[q].value[b] * batch->shear[q][i][j] + half * batch->carrier[q][i] * swell);
        }
}

INLINE void couple_nodes(int dim, const Flow *flow, Batch *batch, const Test *test, int b, double *momentum)
{
    const long n = element_nodes(dim), width = dim * n;
    const Basis *rule = element_rule(dim);
    Lanes block[3][3] = {{{0}}}, common = {0}, hoop = {0};
    for (int q = 0; q < n; q++) {
        common += test->value[q] * batch->transport[b * n + q];
#pragma GCC unroll 3
        for (int i = 0; i < dim; i++)
#pragma GCC unroll 3
            for (int j = 0; j < dim; j++)
                block[i][j] += test->gradient[q][j] * gradient(dim, batch, b, q)[i];
    }
    for (int i = 0; i < dim; i++)
        common += block[i][i];
    for (int q = 0; batch->damped && q < n; q++)
        common += batch->weight[q] * batch->ripple[test->a * n + q] * batch->ripple[b * n + q];
    for (int q = 0; batch->radial != NO_AXIS && q < n; q++)
        hoop += 2 * flow->viscosity * rule[q].value[b] * test->value[q] * batch->hoop[q] * batch->hoop[q];
    if (flow->form & FORM_GRADIENT)
        add_sensitivity(dim, flow, batch, test, b, block);
    for (int i = 0; i < dim; i++) {
        block[i][i] += i == batch->radial ? common + hoop : common;
        for (int j = 0; j < dim; j++)
            store(batch, &block[i][j], width * width, (i * n + test->a) * width + j * n + b, momentum);
    }
}

/* All that has node a's test function. */
INLINE void test_node(int dim, const Flow *flow, Batch *batch, int a, const Blocks *blocks)
{
    const long n = element_nodes(dim), width = dim * n;
    Test test;
    test.a = a;
    for (int q = 0; q < n; q++) {
        test.value[q] = element_rule(dim)[q].value[a] * batch->weight[q];
        for (int i = 0; i < dim; i++)
            test.gradient[q][i] = flow->viscosity * batch->weight[q] * gradient(dim, batch, a, q)[i];
    }
    for (int b = 0; b < n; b++)
        couple_nodes(dim, flow, batch, &test, b, blocks->momentum);
    for (int i = 0; i < dim; i++) {
        Lanes force = {0}, divergence[4] = {{0}};
        for (int q = 0; q < n; q++) {
            Lanes swell = batch->weight[q] * gradient(dim, batch, a, q)[i];
            if (i == batch->radial)
                swell += test.value[q] * batch->hoop[q];
            force += test.value[q] * batch->source[q][i];
            divergence[0] -= swell;
            for (int k = 0; k < dim; k++)
                divergence[1 + k] -= swell * batch->offset[q][k];
        }
        store(batch, &force, width, i * n + a, blocks->force);
        for (int k = 0; k <= dim; k++)
            store(batch, &divergence[k], (1 + dim) * width, k * width + i * n + a, blocks->divergence);
    }
}

INLINE void weigh_pressure(int dim, const Batch *batch, double *mass)
{
    const long terms = 1 + dim;
    for (int k = 0; k < terms; k++)
        for (int l = 0; l < terms; l++) {
            Lanes sum = {0};
            for (int q = 0; q < element_nodes(dim); q++) {
                const Lanes part = k ? batch->weight[q] * batch->offset[q][k - 1] : batch->weight[q];
                sum += l ? part * batch->offset[q][l - 1] : part;
            }
            store(batch, &sum, terms * terms, k * terms + l, mass);
        }
}

INLINE void assemble(int dim, const Mesh *mesh, const Flow *flow, long first, const Blocks *blocks)
{
    Batch batch;
    Lanes u[MOST][3];
    map_cells(dim, mesh, first, &batch);
    differentiate(dim, &batch);
    interpolate(dim, mesh, flow, u, &batch);
    damp(dim, flow, u, &batch);
    for (int a = 0; a < element_nodes(dim); a++)
        test_node(dim, flow, &batch, a, blocks);
    weigh_pressure(dim, &batch, blocks->mass);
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
    double total = 0;
    for (long first = 0; first < mesh->cell_count; first += LANES)
        total += square_batch(mesh, velocity, first);
    return total;
}
