/* A waterline that advances over a hull or a wall rolls: the surface folds onto the solid, on a scale finer
 * than any mesh. A height cannot fold, so the faces at a waterline are levelled instead, by a diffusion that
 * goes as their width times the water's speed over the solid. It keeps volume, and fades as the square of
 * their slope, so a gentle motion does not feel it. */
#ifndef FLOTSAM_SURFACE_WETTING_H
#define FLOTSAM_SURFACE_WETTING_H

#include "surface/kinematic.h"

/* For each of the surface's nodes, the solid side whose waterline it is on, or NULL. The caller frees it. */
const SideRole **wetting_solids(const Domain *domain);

/* Adds that diffusion to a face's equation, if the face is at a waterline. */
void wetting_level(const Kinematics *kinematics, const SideRole *const *solids, const Face *face,
                   FaceEquation *equation);

#endif
