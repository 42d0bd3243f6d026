/* The damping of motions that are finer than a cell, under a tracked surface. That mesh moves with the fluid,
 * so the terms of fluid/advection.h vanish. But a linear pressure still leaves the velocity free to wrinkle
 * within a cell, and in water nothing else resists that. The terms are
 *
 *     integral of nu (grad v - its mean over the cell) : (grad t - its mean) + gamma div v div t.
 *
 * With l the cell's size, let omega = sqrt(|grad p| / (rho l)) be the frequency of the shortest gravity wave,
 * and S the rate of strain, both at the step's start. Then
 *
 *     nu = rho l^2 (c_w omega + c_s S) - mu,    gamma = c_d rho l^2 (omega + S) - mu,
 *
 * or zero where the fluid's own viscosity mu is larger. The first term vanishes for any linear velocity, and
 * damps a wave of wavenumber k at a rate proportional to (k l)^4. The second vanishes for the exact solution.
 */
#ifndef FLOTSAM_FLUID_SUBGRID_VISCOSITY_H
#define FLOTSAM_FLUID_SUBGRID_VISCOSITY_H

#include "domain/domain.h"

/* Returns [node_count][2], with nu and gamma at each cell's centre node, for a velocity [node_count][2] and a
 * pressure [cell_count][3]. `viscosities` is MomentumTerms' cell_viscosities. The caller frees the result. */
double *subgrid_coefficients(const Domain *domain, const double *velocity, const double *pressure,
                             const double *viscosities);

#endif
