/* An artificial diffusion of the height on the four faces nearest to a moving contact line. A tracked surface
 * has none.
 *
 * As a contact line advances over a hull or a wall the surface folds onto the solid, and as it recedes it
 * leaves a film. Both are finer than the mesh, and a height can represent neither, so the faces nearby are
 * levelled instead. The diffusivity is proportional to a face's width times the fluid's speed relative to the
 * solid. It conserves volume, and falls as the square of a small slope, so that gentle motions are not
 * affected. */
#ifndef FLOTSAM_SURFACE_CONTACT_LINE_LEVELLING_H
#define FLOTSAM_SURFACE_CONTACT_LINE_LEVELLING_H

#include "surface/kinematic.h"

/* How near one of the surface's nodes is to a moving contact line. */
typedef struct {
    int nearness; /* 4 on the contact line, one less for each face between, and 0 far from any */
    int body;     /* the body on which that contact line lies, or NO_BODY */
} ContactLineDistance;

/* Returns [surface_count], which the caller frees. */
ContactLineDistance *contact_line_distances(const Domain *domain);

/* Adds the diffusion to a face's equation, if the face is near a moving contact line. */
void contact_line_level(const Kinematics *kinematics, const ContactLineDistance *distances, const Face *face,
                        FaceEquation *equation);

#endif
