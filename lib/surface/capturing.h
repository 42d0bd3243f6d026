/* Discontinuity capturing: a diffusion of the height that the residual turns on. Its diffusivity is the
 * drift times the distance between nodes, times the share of the kinematic condition's terms that a face
 * leaves unbalanced. That share is of order one at a jump, and falls as the square of the face's size where
 * the surface is smooth. It does not depend on the height's scale, and the diffusion keeps volume. */
#ifndef FLOTSAM_SURFACE_CAPTURING_H
#define FLOTSAM_SURFACE_CAPTURING_H

#include "surface/kinematic.h"

/* Adds it to the face's equation. The residual is that which `change`, the answer without it at the face's
 * nodes, would leave: so the diffusivity does not depend on how good the pass's guess was. */
void capturing_add(const Kinematics *kinematics, const Face *face, const double *change,
                   FaceEquation *equation);

#endif
