/* As a waterline advances over a hull or a wall the surface folds onto the solid, and as it recedes it leaves
 * a film, both finer than any mesh. A height can hold neither, so the few faces nearest to it are levelled
 * instead, by a diffusion that goes as their width times the water's speed over the solid. It keeps volume,
 * and fades as the square of their slope, so a gentle motion does not feel it. */
#ifndef FLOTSAM_SURFACE_CONTACT_LINE_LEVELLING_H
#define FLOTSAM_SURFACE_CONTACT_LINE_LEVELLING_H

#include "surface/kinematic.h"

/* Where one of the surface's nodes lies. */
typedef struct {
    int nearness; /* to a waterline: one less for each face between, and 0 far from any */
    int body;     /* whose waterline that is, or NO_BODY */
} ContactLineDistance;

/* [surface_count], which the caller frees. */
ContactLineDistance *contact_line_distances(const Domain *domain);

/* Adds that diffusion to a face's equation, if the face is near a waterline. */
void contact_line_level(const Kinematics *kinematics, const ContactLineDistance *wetting, const Face *face,
                        FaceEquation *equation);

#endif
