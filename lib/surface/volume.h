/* The global correction of volume. The kinematic condition conserves volume only to the tolerance of the
 * flow's solution, and beside a floating hull only to the order of the time scheme. So the frame's `volume`
 * holds the volume V that the fluid should have, from dV/dt = net inflow, and the whole surface is raised or
 * lowered uniformly to match it. The surface round each pocket of gas is first moved to match that pocket's
 * own volume. */
#ifndef FLOTSAM_SURFACE_VOLUME_H
#define FLOTSAM_SURFACE_VOLUME_H

#include "domain/free_surface.h"
#include "surface/kinematic.h"

/* Brings the frame's `volume` and `volume.corrected` up to date, and adds the uniform correction to `change`,
 * the change from the mesh's heights, at every unconstrained node. `projected_area` is d volume / d height.
 * The arrays are [surface_count]. */
bool volume_correct(const Kinematics *kinematics, const Frame *frame, const HeightConstraint *constraints,
                    const double *projected_area, double *change, Error *error);

/* The volume that the fluid would have if the mesh's surface were at these heights [surface_count]. */
double surface_volume(const Domain *domain, const double *heights);

#endif
