/* Discontinuity capturing for the kinematic condition (`surface = capturing`): an artificial diffusion of the
 * height h, which the residual switches on. It adds to each face's equation
 *
 *     integral of kappa grad N . grad h n_z dS,    kappa = |v - w| l f^3 / (f^2 + 0.15^2),
 *
 * where l is the distance between nodes, and f is the fraction of the condition's terms that the face leaves
 * unbalanced. f is of order one at a jump, and falls as the square of the face's size where the surface is
 * smooth. It does not depend on the scale of h, and the diffusion conserves volume. It replaces the fraction
 * f^2 / (f^2 + 0.15^2) of the face's SUPG term. */
#ifndef FLOTSAM_SURFACE_CAPTURING_H
#define FLOTSAM_SURFACE_CAPTURING_H

#include "surface/kinematic.h"

/* Adds the diffusion to the face's equation. `change` is the solution dh without it, at the face's nodes. f
 * is measured at that solution, so that it does not depend on how good the pass's guess was. */
void capturing_add(const Kinematics *kinematics, const Face *face, const double *change,
                   FaceEquation *equation);

#endif
