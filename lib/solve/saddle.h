/* The velocity-pressure system, held cell by cell, and its solver:
 *
 *     A v + B' p = force   in each node's free directions; the other directions of v are given
 *     B v        = 0
 *
 * The solver factors A + B' M^-1 B / epsilon, uses that as one augmented-Lagrangian step to precondition
 * GMRES on (v, p), and keeps the factors for later systems on the same cells while that is cheaper. */
#ifndef FLOTSAM_SOLVE_SADDLE_H
#define FLOTSAM_SOLVE_SADDLE_H

#include "base/error.h"

/* A view. With n = 3^dim nodes in a cell, its velocity unknown i n + a is component i of its node a. */
typedef struct {
    int dim, node_count, cell_count;
    const int *cells;         /* [cell_count][n] */
    const int *master;        /* [node_count]: the node whose unknowns this one shares; mostly itself */
    const double *momentum;   /* A [cell_count][dim n][dim n] */
    const double *divergence; /* B [cell_count][1 + dim][dim n]: minus the integral of q div v */
    const double *mass;       /* M [cell_count][1 + dim][1 + dim] */
    const double *free;       /* [node_count][dim][dim]: the projector on each node's free directions */
    bool closed;              /* no side sets the pressure's level, so its mean is made zero */
    double length;            /* of the domain */
    double viscosity;         /* a pressure is about (viscosity / cell width + impedance) times a velocity, */
    double impedance;         /* with impedance = density (length / time step + speed) */
} SaddleSystem;

/* A solver serves systems with the same cells, masters and closure. */
typedef struct Saddle Saddle;

Saddle *saddle_new(const SaddleSystem *system);
void saddle_free(Saddle *solver);

/* `state` is the velocity [node_count][dim] and then the pressure [cell_count][1 + dim]. It comes in as a
 * guess that has the given directions right, and leaves within `tolerance` of the answer, relative to its
 * size. `force` is [node_count][dim], or NULL for none. */
bool saddle_solve(Saddle *solver, const SaddleSystem *system, const double *force, double tolerance,
                  double *state, Error *error);

#endif
