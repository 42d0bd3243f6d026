/* The surface's equations keep volume only as well as the flow was solved, and a floating hull's path only to
 * the time scheme's order. So the frame keeps an account of the volume, and the level is set by it. */
#ifndef FLOTSAM_SURFACE_VOLUME_H
#define FLOTSAM_SURFACE_VOLUME_H

#include "domain/free_surface.h"
#include "surface/kinematic.h"

/* Brings the frame's `volume` up to date, and adds to `change` the even rise of the nodes that are not held
 * which gives that volume. `cover` is what a unit rise of each node adds. The arrays are [surface_count]. */
bool volume_keep(const Kinematics *kinematics, const Frame *frame, const HeightConstraint *holds,
                 const double *cover, double *change, Error *error);

/* The volume that the fluid would have if the mesh's surface were at these heights. */
double surface_volume(const Domain *domain, const double *heights);

#endif
