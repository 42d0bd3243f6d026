/* The rim of the surface: where it meets the other sides. It is points in a plane, and lines in space.
 * With it go the two things that are known node by node over the whole surface, rim and all. */
#ifndef FLOTSAM_DOMAIN_CONTACT_LINE_H
#define FLOTSAM_DOMAIN_CONTACT_LINE_H

#include "domain/domain.h"

/* Whether a face of another side holds a node of the surface. */
bool face_touches_contact_line(const Domain *domain, const Face *face);
/* Whether the run seeks a steady surface that the fluid flows along and leaves, as a jet's. */
bool steady_surface_is_streamline(const Domain *domain);
/* Whether a face that touches the surface is a lip, from which the surface cannot move. */
bool face_pins_contact_line(const Domain *domain, const Face *face);

typedef enum {
    HEIGHT_FREE,
    HEIGHT_PINNED,    /* at a lip */
    HEIGHT_PRESCRIBED /* at an inflow: it has the case's `height`, if there is one */
} HeightConstraint;

/* Fills holds [surface_count]. `velocity` is the fluid's. Periodic partners are held alike. */
void surface_constraints(const Domain *domain, const double *velocity, HeightConstraint *holds);

/* At each of the surface's nodes, the vector whose product with the velocity is the rate of rise, and zero
 * where the rim is held: [surface_count][3], which the caller frees. */
double *surface_rise_vectors(const Domain *domain, const double *velocity);

/* The section that gives each of the surface's nodes its keys: [surface_count], which the caller frees. */
const BoundarySection **surface_sections(const Domain *domain);

#endif
