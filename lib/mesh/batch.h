/* The isoparametric map of LANES cells at once, for the SIMD kernels (see base/lanes.h), with the gathering
 * of nodal fields and the storing of element matrices. A cell has as many Gauss points q as nodes a: n =
 * 3^dim of each. xi stands for the reference coordinates. Every function is inline, so that it is compiled at
 * the vector width of the *_lanes.c file that uses it. */
#ifndef FLOTSAM_MESH_BATCH_H
#define FLOTSAM_MESH_BATCH_H

#include "fem/tensor.h"
#include "mesh/mesh.h"

#include <math.h>
#include <string.h>

/* A scalar at a cell's nodes, or at its Gauss points. */
typedef Lanes LaneField[MOST_CELL_NODES];

/* The geometry of the cells from `first` to `first + count - 1`, one in each lane. */
typedef struct {
    long first;
    int count;               /* any further lanes repeat the last cell */
    int radial;              /* the coordinate that is the radius, or NO_AXIS */
    LaneField offset[3];     /* x, relative to the centre node */
    LaneField weight;        /* Gauss weight * det J, times 2 pi r if axisymmetric */
    LaneField hoop;          /* 1 / r; set only if axisymmetric */
    LaneField inverse[3][3]; /* inverse[k][i] = d xi[k] / d x[i] */
    Lanes gradient[MOST_CELL_NODES * MOST_CELL_NODES * 3]; /* [a][q][dim]; set by batch_differentiate */
} Batch;

/* One past the last cell of the chunk that starts at `first`. A thread takes one chunk at a time. */
INLINE long batch_chunk_end(const Mesh *mesh, long first)
{
    return first + LANES_CHUNK < mesh->cell_count ? first + LANES_CHUNK : mesh->cell_count;
}

/* Copies the cells' nodal values from a field [node_count][dim]. */
INLINE void batch_gather(int dim, const Mesh *mesh, const Batch *batch, const double *field,
                         LaneField nodal[3])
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
#define COMPONENT(i, lane) at[lane][i]
#pragma GCC unroll 3
        for (int i = 0; i < dim; i++)
            nodal[i][a] = (Lanes){LANES_EACH(COMPONENT, i)};
#undef COMPONENT
    }
}

/* Evaluates a field [node_count][dim] at the cells' Gauss points. */
INLINE void batch_interpolate(int dim, const Mesh *mesh, const Batch *batch, const double *field,
                              LaneField values[3])
{
    batch_gather(dim, mesh, batch, field, values);
    for (int i = 0; i < dim; i++)
        tensor_interpolate(dim, values[i]);
}

/* Transposes `values` [size] into the cells' rows of `blocks` [cell_count][size]. */
INLINE void batch_store(const Batch *batch, const Lanes *values, long size, double *blocks)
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

/* Inverts the Jacobian matrix J = d x / d xi at Gauss point q, and sets the weight there to det J. */
INLINE void batch_invert(int dim, LaneField tangent[3][3], int q, Batch *batch)
{
    Lanes cofactor[3][3], jacobian = {0};
#pragma GCC unroll 9
    for (int entry = 0; entry < dim * dim; entry++) {
        const int a = entry / dim, b = (a + 1) % dim, c = (a + 2) % dim;
        const int i = entry % dim, j = (i + 1) % dim, k = (i + 2) % dim;
        cofactor[a][i] = dim == 2 ? (a == i ? 1.0 : -1.0) * tangent[b][j][q]
                                  : tangent[b][j][q] * tangent[c][k][q] - tangent[b][k][q] * tangent[c][j][q];
    }
    for (int i = 0; i < dim; i++)
        jacobian += tangent[0][i][q] * cofactor[0][i];
    const Lanes reciprocal = 1 / jacobian;
    for (int a = 0; a < dim; a++)
        for (int i = 0; i < dim; i++)
            batch->inverse[a][i][q] = cofactor[a][i] * reciprocal;
    batch->weight[q] = jacobian;
}

/* Selects the cells from `first` onwards, and sets `offset` at their nodes. */
INLINE void batch_start(int dim, const Mesh *mesh, long first, Batch *batch, Lanes centre[3])
{
    batch->first = first;
    batch->count = mesh->cell_count - first < LANES ? (int)(mesh->cell_count - first) : LANES;
    batch->radial = mesh->axis == NO_AXIS ? NO_AXIS : 1 - mesh->axis;
    batch_gather(dim, mesh, batch, mesh->nodes, batch->offset);
    for (int i = 0; i < dim; i++) {
        centre[i] = batch->offset[i][element_nodes(dim) / 2];
        for (int a = 0; a < element_nodes(dim); a++)
            batch->offset[i][a] -= centre[i];
    }
}

/* Selects the cells from `first` onwards, and sets everything but `gradient` at their Gauss points. */
INLINE void batch_map(int dim, const Mesh *mesh, long first, Batch *batch)
{
    const int n = element_nodes(dim);
    const Basis *rule = element_rule(dim);
    LaneField tangent[3][3];
    Lanes centre[3];
    batch_start(dim, mesh, first, batch, centre);
    for (int i = 0; i < dim; i++) {
#pragma GCC unroll 3
        for (int k = 0; k < dim; k++)
            tensor_derivative(dim, GAUSS_REACH, k, batch->offset[i], tangent[k][i]);
        tensor_interpolate(dim, batch->offset[i]);
    }
    for (int q = 0; q < n; q++) {
        batch_invert(dim, tangent, q, batch);
        batch->weight[q] *= rule[q].weight;
        if (batch->radial != NO_AXIS) {
            const Lanes radius = centre[batch->radial] + batch->offset[batch->radial][q];
            batch->weight[q] *= 2 * M_PI * radius;
            batch->hoop[q] = 1 / radius;
        }
    }
}

/* The gradient of node a's shape function at Gauss point q. */
INLINE const Lanes *batch_gradient(int dim, const Batch *batch, int a, int q)
{
    return batch->gradient + (long)(a * element_nodes(dim) + q) * dim;
}

/* Computes the gradients of all the shape functions, after batch_map. */
INLINE void batch_differentiate(int dim, Batch *batch)
{
    const int n = element_nodes(dim);
    const Basis *rule = element_rule(dim);
    for (int q = 0; q < n; q++)
        for (int a = 0; a < n; a++)
#pragma GCC unroll 3
            for (int i = 0; i < dim; i++) {
                Lanes sum = rule[q].slope[0][a] * batch->inverse[0][i][q];
                for (int k = 1; k < dim; k++)
                    sum += rule[q].slope[k][a] * batch->inverse[k][i][q];
                batch->gradient[(a * n + q) * dim + i] = sum;
            }
}

/* div(N_a e_i) at the Gauss points. In an axisymmetric problem, the radial direction has the extra term
 * N_a / r. */
INLINE void batch_divergence(int dim, const Batch *batch, int a, int i, LaneField divergence)
{
#pragma GCC unroll 9
    for (int q = 0; q < element_nodes(dim); q++)
        divergence[q] = batch_gradient(dim, batch, a, q)[i];
    if (dim == 2 && i == batch->radial)
#pragma GCC unroll 9
        for (int q = 0; q < element_nodes(dim); q++)
            divergence[q] += element_rule(dim)[q].value[a] * batch->hoop[q];
}

#endif
