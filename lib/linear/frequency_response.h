/* The linear response of the bodies at one angular frequency omega. Every quantity is the real part of its
 * complex amplitude times exp(i omega t).
 *
 * The fluid and the surface are solved for a unit velocity in each of the bodies' free directions, and for a
 * wave of unit amplitude on bodies that are held. The fluid's load for the velocities U is then
 *
 *     F = excitation - (damping + i omega added_mass) U - C U / (i omega),
 *
 * where C is the hydrostatic stiffness. The bodies' own equations, with their springs, lines and joints, give
 * U. */
#ifndef FLOTSAM_LINEAR_FREQUENCY_RESPONSE_H
#define FLOTSAM_LINEAR_FREQUENCY_RESPONSE_H

#include "linear/linearised.h"

/* Start from {0}, and release with response_clear. */
typedef struct {
    Coupled system;
    Linearised linear;
    const BoundarySection *wave; /* the side that makes waves, or NULL */
    double tuned;                /* the frequency to which the pencil's absorbing zones are tuned, or 0 */
    int count;
    int *directions;   /* [count]: 6 body + direction, for each that is free */
    double *stiffness; /* C, [count][count] */

    /* The results at the last frequency. The wave's elevation is cos(omega t) where it would pass the origin.
     */
    double *added_mass, *damping; /* [count][count]: the row is the load, and the column the motion */
    double complex *excitation;   /* [body_count][6] */
    double complex *motion;       /* [count]: the displacements in the wave */
    double complex
        *field; /* [system.size]: the whole response to the wave or, with none, to the first direction */
} Response;

/* Linearises about the frame's steady state. `frequency` is any of those that will follow. */
bool response_start(Response *response, const Frame *frame, double frequency, Error *error);
bool response_solve(Response *response, double frequency, Error *error);
void response_clear(Response *response);

#endif
