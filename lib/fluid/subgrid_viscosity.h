/* The damping of motions that are finer than a cell, under a tracked surface. That mesh moves with the fluid,
 * so the terms of fluid/advection.h vanish. But a linear pressure still leaves the velocity free to wrinkle
 * within a cell, and in water nothing else resists that. The terms are
 *
 *     integral of nu (grad v - its mean over the cell) : (grad t - its mean) + gamma div v div t.
 *
 * Both coefficients are multiples of rho l^2 omega, where l is the cell's size, and
 *
 *     omega = sqrt(|grad p| / (rho l)) + |D(v)|
 *
 * is the rate of the fastest motion on that scale: the shortest gravity wave, and the strain. The first term
 * vanishes for any linear velocity, and damps a wave of wavenumber k at a rate proportional to (k l)^4. */
#ifndef FLOTSAM_FLUID_SUBGRID_VISCOSITY_H
#define FLOTSAM_FLUID_SUBGRID_VISCOSITY_H

#include "domain/domain.h"

/* Returns [node_count][2], with nu and gamma at each cell's centre node, for a velocity [node_count][2] and a
 * pressure [cell_count][3]. The caller frees the result. */
double *subgrid_coefficients(const Domain *domain, const double *velocity, const double *pressure);

#endif
