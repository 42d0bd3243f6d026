/* The pairs of solids that may meet in a time step, and a test of their whole path over it. Contact forces
 * act on the gaps at the end of a step, and alone would let a fast body jump over a thin one. */
#ifndef FLOTSAM_BODY_COLLISION_H
#define FLOTSAM_BODY_COLLISION_H

#include "body/barriers.h"
#include "body/dynamics.h"

typedef struct {
    int bodies[2];  /* the second is NO_BODY for the container */
    double resting; /* the larger of their resting gaps */
    double start;   /* their clearance at the start of the step, or `resting` if that is less */
} SolidPair;

/* Start from {0}, and release with collisions_clear. */
typedef struct {
    Barriers *barriers; /* NULL if contact is between the mesh's faces, and not between outlines */
    int count;
    SolidPair *pairs; /* those that have a free body, and are apart at the start of the step */
} Collisions;

/* Outlines are used in a time step of a frame that has solid.outline. While the surface is a graph, they are
 * not used under body/trajectory.h, or if a free body is attached to another solid. */
bool collisions_start(Collisions *collisions, const Bodies *bodies, const Frame *frame, Error *error);
void collisions_clear(Collisions *collisions);

/* Fails with FAILURE_COLLISION if a pair loses three quarters of its `start` anywhere on the straight path
 * from the last level's poses to `poses`. */
bool collisions_check(const Collisions *collisions, const Bodies *bodies, const double *poses, Error *error);

/* Shortens the predicted motion of any free bodies that would fail that check, so that the mesh is never
 * fitted to solids that overlap. */
void collisions_limit_prediction(const Collisions *collisions, const Bodies *bodies);

#endif
