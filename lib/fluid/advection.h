/* What carries the momentum, at a batch's points, and the damping that keeps fast convection smooth. */
#ifndef FLOTSAM_FLUID_ADVECTION_H
#define FLOTSAM_FLUID_ADVECTION_H

#include "fluid/cell_integrals.h"
#include "mesh/batch.h"

/* Below this cell Reynolds number Galerkin's method needs no help. */
static const double SMOOTH_REYNOLDS = 20;
/* A bulk viscosity, over density times drift times half the cell. */
static const double BULK_VISCOSITY = 0.5;

typedef struct {
    LaneField velocity[3], shear[3][3]; /* u, and its gradient */
    LaneField drift[3];                 /* what carries v: u, in Picard's form, less the mesh's velocity */
    LaneField swell;                    /* div u / 2, in the forms that have it */
    bool damped;                        /* whether the rest is set */
    Lanes ripple[MOST_CELL_NODES * MOST_CELL_NODES]; /* [a][q] */
    Lanes strength;                                  /* of the ripples' term */
    Lanes bulk;                                      /* viscosity */
} Advection;

INLINE void advection_evaluate(int dim, const Mesh *mesh, const Flow *flow, const Batch *batch,
                               Advection *carrier)
{
    const int n = element_nodes(dim);
    const double picard = flow->form & FORM_PICARD ? 1 : 0;
    const double half = flow->convection == CONVECTION_PLAIN ? 0 : picard / 2;
    batch_gather(dim, mesh, batch, flow->carrier, carrier->velocity);
    batch_interpolate(dim, mesh, batch, flow->mesh_velocity, carrier->drift);
    for (int i = 0; i < dim; i++) {
        LaneField slope[3];
#pragma GCC unroll 3
        for (int k = 0; k < dim; k++)
            tensor_derivative(dim, GAUSS_REACH, k, carrier->velocity[i], slope[k]);
        tensor_interpolate(dim, carrier->velocity[i]);
        for (int q = 0; q < n; q++) {
            carrier->drift[i][q] = picard * carrier->velocity[i][q] - carrier->drift[i][q];
            for (int j = 0; j < dim; j++) {
                Lanes sum = slope[0][q] * batch->inverse[0][j][q];
                for (int k = 1; k < dim; k++)
                    sum += slope[k][q] * batch->inverse[k][j][q];
                carrier->shear[i][j][q] = sum;
            }
        }
    }
    for (int q = 0; q < n; q++) {
        Lanes swell = {0};
        for (int i = 0; i < dim; i++)
            swell += carrier->shear[i][i][q];
        if (batch->radial != NO_AXIS)
            swell += carrier->velocity[batch->radial][q] * batch->hoop[q];
        carrier->swell[q] = half * swell;
    }
}

/* The time to drift over half of each cell, faded out as the cell Reynolds number falls. False if it is zero
 * in every cell. */
INLINE bool advection_time_scale(int dim, const Flow *flow, const Batch *batch, const Advection *carrier,
                                 Lanes *time)
{
    const int centre = element_nodes(dim) / 2;
    Lanes speed = {0}, pace = {0};
    for (int k = 0; k < dim; k++) {
        Lanes along = {0};
        for (int i = 0; i < dim; i++)
            along += batch->inverse[k][i][centre] * carrier->drift[i][centre];
        pace += along * along;
        speed += carrier->drift[k][centre] * carrier->drift[k][centre];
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

/* drift . (a gradient - its mean over the cell). The gradient's entry i at point q is [i across + q along].
 */
INLINE void advection_fluctuation(int dim, const Advection *carrier, const LaneField shares,
                                  const Lanes *gradient, long across, long along, Lanes *ripple)
{
    Lanes mean[3] = {{0}};
#pragma GCC unroll 9
    for (int q = 0; q < element_nodes(dim); q++)
#pragma GCC unroll 3
        for (int i = 0; i < dim; i++)
            mean[i] += shares[q] * gradient[i * across + q * along];
#pragma GCC unroll 9
    for (int q = 0; q < element_nodes(dim); q++) {
        Lanes sum = carrier->drift[0][q] * (gradient[q * along] - mean[0]);
#pragma GCC unroll 3
        for (int i = 1; i < dim; i++)
            sum += carrier->drift[i][q] * (gradient[i * across + q * along] - mean[i]);
        ripple[q] = sum;
    }
}

/* Damps ripples along streamlines. The term is the integral of ripple(v) ripple(t), times half the crossing
 * time, times the share of the carrier's gradient that is ripple. It only removes energy, and on a smooth
 * flow is of third order. A bulk viscosity, which the true flow does not feel, damps the divergence that the
 * pressure cannot see. */
INLINE void advection_stabilise(int dim, const Flow *flow, const Batch *batch, Advection *carrier)
{
    const long n = element_nodes(dim);
    Lanes time, volume = {0}, rough = {0}, whole = {0};
    LaneField shares, ripple;
    carrier->damped =
        flow->convection == CONVECTION_STABLE && advection_time_scale(dim, flow, batch, carrier, &time);
    if (!carrier->damped)
        return;
    for (int q = 0; q < n; q++)
        volume += batch->weight[q];
    const Lanes reciprocal = 1 / volume;
    for (int q = 0; q < n; q++) {
        Lanes speed = {0}, shear = {0};
        for (int i = 0; i < dim; i++) {
            speed += carrier->drift[i][q] * carrier->drift[i][q];
            for (int j = 0; j < dim; j++)
                shear += carrier->shear[i][j][q] * carrier->shear[i][j][q];
        }
        whole += batch->weight[q] * speed * shear;
        shares[q] = batch->weight[q] * reciprocal;
    }
    for (int a = 0; a < n; a++)
        advection_fluctuation(dim, carrier, shares, batch_gradient(dim, batch, a, 0), 1, dim,
                              carrier->ripple + a * n);
    carrier->bulk = (Lanes){0};
    for (int i = 0; i < dim; i++) {
        advection_fluctuation(dim, carrier, shares, (const Lanes *)carrier->shear[i], MOST_CELL_NODES, 1,
                              ripple);
        for (int q = 0; q < n; q++)
            rough += batch->weight[q] * ripple[q] * ripple[q];
        carrier->bulk +=
            BULK_VISCOSITY * flow->density * time * carrier->drift[i][n / 2] * carrier->drift[i][n / 2];
    }
    for (int lane = 0; lane < LANES; lane++)
        carrier->strength[lane] =
            whole[lane] > 0 ? flow->density * time[lane] / 2 * sqrt(rough[lane] / whole[lane]) : 0;
}

#endif
