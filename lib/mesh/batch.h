/* The geometry of LANES cells, side by side, and the way of their fields in and of their blocks out. There
 * are as many Gauss points q as nodes a: n of each. All is inline, to be compiled with the *_lanes.c file
 * that uses it. */
#ifndef FLOTSAM_MESH_BATCH_H
#define FLOTSAM_MESH_BATCH_H

#include "fem/tensor.h"
#include "mesh/mesh.h"

#include <math.h>
#include <string.h>

/* A scalar at the nodes, or at the points. */
typedef Lanes LaneField[MOST_CELL_NODES];

typedef struct {
    long first;
    int count;                                             /* lanes beyond it repeat the last cell */
    int radial;                                            /* the coordinate that is the radius, or NO_AXIS */
    LaneField offset[3];                                   /* from the centre node */
    LaneField weight;                                      /* with the Jacobian and the ring */
    LaneField hoop;                                        /* 1 / r */
    LaneField inverse[3][3];                               /* d place / d x */
    Lanes gradient[MOST_CELL_NODES * MOST_CELL_NODES * 3]; /* [a][q][dim], once it is differentiated */
} Batch;

INLINE long batch_chunk_end(const Mesh *mesh, long first)
{
    return first + LANES_CHUNK < mesh->cell_count ? first + LANES_CHUNK : mesh->cell_count;
}

/* From a field [node_count][dim]. */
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

INLINE void batch_interpolate(int dim, const Mesh *mesh, const Batch *batch, const double *field,
                              LaneField values[3])
{
    batch_gather(dim, mesh, batch, field, values);
    for (int i = 0; i < dim; i++)
        tensor_interpolate(dim, values[i]);
}

/* Writes each cell's block of `size` numbers. */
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

/* Sets the inverse at point q from d x / d place, and its weight to the Jacobian. */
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

/* Chooses the cells, and leaves the offsets at their nodes. */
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

/* Chooses the cells, and fills all but the gradients. */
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

/* Of node a's shape function, at point q. */
INLINE const Lanes *batch_gradient(int dim, const Batch *batch, int a, int q)
{
    return batch->gradient + (long)(a * element_nodes(dim) + q) * dim;
}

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

/* The divergence, at the points, of node a's shape function along coordinate i. */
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
