/* The volume integrals of the weak form, for Q2 velocity and discontinuous linear pressure, in the notation
 * of fluid/assembly.h. With D(v) = (grad v + grad v') / 2 and a pressure test function q, they are
 *
 *     momentum:    integral of rho (dv/dt + C(v)).t + 2 mu D(v):D(t) - p div t - f.t
 *     continuity:  integral of -q div v
 *
 * dv/dt is the difference formula at the moving nodes, and f is the case's force. With an axis of symmetry,
 * div v includes v_r / r, and the viscous term includes the hoop stress 2 mu v_r t_r / r^2.
 *
 * C is the ALE convection in skew-symmetric form, (v - w).grad v + v div v / 2. The last term makes
 * convection conserve kinetic energy although the velocity is only weakly solenoidal; `convection = plain`
 * omits it. C is linearised about u in one of three ways:
 *
 *     Picard:    (u - w).grad v + v div u / 2
 *     gradient:  -w.grad v + v.grad u + u div v / 2
 *     Newton:    (u - w).grad v + v div u / 2 + v.grad u + u div v / 2 - (u.grad u + u div u / 2)
 *
 * A tracked surface has none of the terms with a divergence. They are not Galilean invariant, and in a fast
 * drop or jet they would amplify the divergence that the pressure does not constrain.
 *
 * `convection = stable` adds the terms of fluid/advection.h. Under a surface of heights, both it and `skew`
 * add that of fluid/bulk_viscosity.h. */
#ifndef FLOTSAM_FLUID_CELL_INTEGRALS_H
#define FLOTSAM_FLUID_CELL_INTEGRALS_H

#include "fluid/cell_terms.h"
#include "mesh/mesh.h"

/* Overwrites all four arrays. */
void cells_assemble(const Mesh *mesh, const MomentumTerms *terms, const CellMatrices *matrices);

/* Integrates over the mesh. Both fields are [node_count][dim], and `force` may be NULL. */
FlowIntegrals cells_integrate_flow(const Mesh *mesh, const double *velocity, const double *force);

#endif
