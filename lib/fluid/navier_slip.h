/* Navier slip with the slip length L adds to the weak form, lumped at the nodes,
 *
 *     integral over the side of (mu / L) (v - v_s).t,
 *
 * where v_s is that of fluid/side_velocity.h.
 *
 * A contact line could not move over a no-slip wall. So a face of such a wall that touches the contact line,
 * and does not pin it, has Navier slip with L equal to the face's own size. Under a tracked surface the next
 * face does too. So has a face of a `velocity` side where the surface's height is free, with the case's
 * `velocity` as its v_s.
 *
 * In a 2D run with a free surface, the two faces at a convex corner of a no-slip solid slip a little too. */
#ifndef FLOTSAM_FLUID_NAVIER_SLIP_H
#define FLOTSAM_FLUID_NAVIER_SLIP_H

#include "domain/free_surface.h"
#include "fluid/assembly.h"
#include "fluid/face_integrals.h"
#include "fluid/power_terms.h"

/* What decides which faces slip although their sides do not. It owns its arrays. */
typedef struct {
    HeightConstraint *heights; /* [surface_count] */
    bool *convex;              /* [node_count]: the convex corners round which the fluid slips */
} ForcedSlip;

ForcedSlip forced_slip_find(const Assembly *assembly);
void forced_slip_clear(ForcedSlip *forced);
/* The slip length of such a face, as a fraction of its size; for any other face, 0. */
double forced_slip_fraction(const Assembly *assembly, const Face *face, const ForcedSlip *forced);

/* Adds the term at the face's node a, for that slip length. */
bool navier_slip_add(Assembly *assembly, const Face *face, int a, const FaceIntegrals *integrals,
                     double length, Error *error);
/* Adds the dissipation, (mu / L) |v - v_s|^2, for a `state` that views a solved frame. Where v_s is not a
 * rigid body's, it also adds the part of the side's work that the frame's reactions lack. */
bool navier_slip_add_power(const Assembly *state, FluidPower *power, Error *error);

#endif
