/* The rigid bodies. */
#ifndef FLOTSAM_BODY_BODY_H
#define FLOTSAM_BODY_BODY_H

#include "domain/stage.h"

/* Advances body.velocity and body.pose under the frame's loads. */
extern const Stage bodystep_stage;

/* Starts a run: adds body.pose, body.velocity and body.inertia, for the mesh as it was made. */
bool body_start(const Domain *domain, Frame *frame, Error *error);

/* Given a guess at the free directions' velocities, sets the held ones, and the poses that follow. */
bool body_predict(const Domain *domain, Frame *frame, Error *error);

/* The bodies' kinetic and gravitational energy, the second about `datum`. */
bool body_energy(const Domain *domain, const Frame *frame, const double datum[3], double *energy,
                 Error *error);

/* The distance from a body's centre to the farthest node of its hull. */
double hull_radius(const Domain *domain, int body, const double *centre);

#endif
