/* The contact line, where the free surface meets the other sides: points in 2D, and curves in 3D. This module
 * says which faces of those sides touch it, and which of them pin it. */
#ifndef FLOTSAM_DOMAIN_CONTACT_LINE_H
#define FLOTSAM_DOMAIN_CONTACT_LINE_H

#include "domain/domain.h"

/* The angle at which a surface meets a solid side: the wall's or the body's own if it gives one, and
 * otherwise the surface's. */
double contact_angle_of(const Domain *domain, const SideRole *solid, const BoundarySection *surface);
/* Whether the contact angle acts on this side. On a `velocity` side only its own angle does. */
bool side_has_young_force(const SideRole *role);
/* Whether the case gives this wall or body `pinned`. */
bool side_is_pinned(const Domain *domain, const SideRole *role);

/* Whether a face that is not part of the free surface has a node on the free surface. */
bool face_touches_contact_line(const Domain *domain, const Face *face);

/* For a face that touches the contact line: whether the line is pinned there. It is if the case says so, or
 * if the face is a lip, such as a die's edge. Only a wall or a slip side can be a lip, and never a hull. */
bool face_pins_contact_line(const Domain *domain, const Face *face);
/* Whether the node is a tracked surface's contact point that is pinned, in a case with tension. The fluid is
 * at rest on the solid there. Without tension it is free to leave a corner along the solid's face. */
bool node_is_held_by_tension(const Domain *domain, int node);
/* Whether the face is exactly horizontal, with the fluid above it. A contact line is moved by its height, so
 * it cannot slide on such a face. */
bool face_is_level_floor(const Mesh *mesh, const Face *face);

#endif
