/* The contact points of a surface of any shape. One slides along its part of the solid as far as that part's
 * end. There it is pinned, as Gibbs's condition says, until the liquid either draws back, or leans over the
 * next part by more than that part's contact angle. Without tension, liquid draws back when its velocity
 * does. A contact point is always pinned on a `pinned` solid, and at the edge of an inflow. */
#ifndef FLOTSAM_TRACKING_CONTACT_POINTS_H
#define FLOTSAM_TRACKING_CONTACT_POINTS_H

#include "tracking/tracked_state.h"

/* The state at the step's start. */
typedef struct {
    int part;
    int dry; /* 1 if the solid is dry at greater arc lengths, and -1 if at smaller ones */
    double arc;
    double room; /* the dry length of the part; negative if the point has run on beyond its end */
    const BoundaryEdge *wetted, *surface;
} ContactPoint;

/* Whether the vertex at which edge e starts is a contact point. If so, fills `point`. */
bool contact_point_at(const TrackedState *state, int e, ContactPoint *point);

/* The fluid's velocity at a node of the mesh, relative to the contact point's solid. */
Vec2 contact_relative_velocity(const TrackedState *state, const ContactPoint *point, int node);

bool contact_point_is_pinned(const TrackedState *state, int e, const ContactPoint *point);
/* Whether any contact point has run on beyond the end of its part, or two solids that met have parted. */
bool contact_points_have_overrun(const TrackedState *state);
/* Adds the last short stretch of each part from which a contact point is about to draw back. */
void contact_points_add_recessions(const TrackedState *state, SolidArcs *drying);
/* A triangle of liquid for each contact point that is to pass a corner.  */
Polygons contact_points_advance(const TrackedState *state);

#endif
