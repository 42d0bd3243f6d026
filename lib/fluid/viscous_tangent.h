/* Newton's linearisation of the stress of domain/rheology.h, whose notation and vectors this uses.
 *
 * Linearising s = eta(g) d in the rate of strain d alone gives an iteration that converges only from very
 * near the solution, because the stress turns sharply at d = 0. So the stress s is an unknown of its own at
 * each Gauss point, and the equation s / eta(g) = d is linearised in both. This is the stress-velocity Newton
 * method of Rudi, Shih and Stadler (2020). About the known pair d_0 and s_0, with the matrix made symmetric,
 *
 *     s = eta d - (b d_0' + d_0 b') (d - d_0) / 2,    b = m s_0 / g_e^2.
 *
 * s_0 is first shortened to at most eta g_e, which keeps the matrix positive definite. With s_0 = 0 this is
 * Picard's method, and with s_0 = eta d_0 it is the usual Newton's method. The latter is used where the fluid
 * thickens. The stress is eliminated at each point, so the linear system has no more unknowns. */
#ifndef FLOTSAM_FLUID_VISCOUS_TANGENT_H
#define FLOTSAM_FLUID_VISCOUS_TANGENT_H

#include "domain/rheology.h"

/* A row of viscosity.tangent, which has one for each Gauss point of each cell. */
typedef struct {
    double viscosity;            /* eta */
    double strain[MOST_STRAINS]; /* d_0 */
    double dual[MOST_STRAINS];   /* b */
} ViscousTangent;

/* Linearises about the velocity [node_count][dim] and the frame's viscosity.stress, if it has one. Returns
 * the frame's new viscosity.tangent, or NULL on failure. */
const ViscousTangent *viscous_tangents_put(const Domain *domain, double time, const double *velocity,
                                           Frame *frame, Error *error);
/* The frame's viscosity.tangent, or NULL if it has none for this mesh. */
const ViscousTangent *viscous_tangents_view(const Domain *domain, const Frame *frame);

/* The change in the stress for a change in the rate of strain, less `base` times that change. */
void viscous_tangent_apply(const ViscousTangent *tangent, double base, const double change[MOST_STRAINS],
                           double stress[MOST_STRAINS]);
/* The linearised stress s at the rate of strain d. */
void viscous_tangent_stress(const ViscousTangent *tangent, const double strain[MOST_STRAINS],
                            double stress[MOST_STRAINS]);
/* The least eigenvalue of ds / dd. */
double viscous_tangent_softest(const ViscousTangent *tangent);

#endif
