/* The velocity-pressure system, held cell by cell:
 *
 *     A v + B' p                   = force   in each node's free directions; the others of v are given
 *     B v - compressibility M p    = 0
 *
 * A state is the velocity [node_count][dim] and then the pressure [cell_count][1 + dim]. */
#ifndef FLOTSAM_SOLVE_SYSTEM_H
#define FLOTSAM_SOLVE_SYSTEM_H

#include "fem/element.h"

#include <stdbool.h>

enum { MOST_CELL_UNKNOWNS = 3 * MOST_CELL_NODES };

typedef enum {
    SADDLE_EXACT,    /* no compressibility; the solver chooses its own epsilon */
    SADDLE_PENALTY,  /* the compressibility is epsilon */
    SADDLE_AUGMENTED /* none, by the plain iteration div v = -epsilon (p_new - p) */
} SaddleMethod;

/* A view. With n = 3^dim nodes in a cell, its velocity unknown i n + a is component i of its node a. */
typedef struct {
    int dim, node_count, cell_count;
    const int *cells;         /* [cell_count][n] */
    const int *master;        /* [node_count]: the node whose unknowns this one shares; mostly itself */
    const double *momentum;   /* A [cell_count][dim n][dim n] */
    const double *divergence; /* B [cell_count][1 + dim][dim n]: minus the integral of q div v */
    const double *mass;       /* M [cell_count][1 + dim][1 + dim] */
    const double *free;       /* [node_count][dim][dim]: the projector on each node's free directions */
    const int
        *constrained; /* [constrained_count]: the nodes that are held or share; or NULL to look at all */
    int constrained_count;
    bool closed;      /* no side sets the pressure's level, so its mean is made zero */
    double length;    /* of the domain */
    double viscosity; /* a pressure is about (viscosity / cell width + impedance) times a velocity, */
    double impedance; /* with impedance = density (length / time step + speed) */
    SaddleMethod method;
    double epsilon;
    bool recurring;           /* many systems like it will follow, as in a run through time */
    double relaxed_tolerance; /* a relative error that will do in spite of the tolerance, if it is also a
                      small share of the guess's: a time step's own error is a larger share of that */
} SaddleSystem;

static inline long system_velocities(const SaddleSystem *system)
{
    return (long)system->node_count * system->dim;
}

static inline long system_size(const SaddleSystem *system)
{
    return system_velocities(system) + (long)system->cell_count * (1 + system->dim);
}

/* The left-hand sides at every node, held or not. Periodic partners each get their own cells' part. */
void system_multiply(const SaddleSystem *system, const double *state, double *product);
/* The same, but right only in the velocity's rows at the nodes that have marks [node_count]. */
void system_multiply_near(const SaddleSystem *system, const bool *marks, const double *state,
                          double *product);
/* How many directions a node is free in. */
int system_free_directions(const SaddleSystem *system, int node);
/* Sets `bound`, in a list with room for every node. */
void system_list_constrained(SaddleSystem *system, int *list);
/* Sums a force [node_count][dim] on the masters, and keeps its free directions. */
void system_restrict(const SaddleSystem *system, double *force);
/* Keeps the free directions of the masters' velocity, and copies them to their partners. */
void system_extend(const SaddleSystem *system, double *velocity);

/* force += B' pressure, and flux += B velocity. */
void system_add_gradient(const SaddleSystem *system, const double *pressure, double *force);
void system_add_divergence(const SaddleSystem *system, const double *velocity, double *flux);

/* The compressibility of the system that is factored in place of this one. */
double system_epsilon(const SaddleSystem *system);

/* Shifts a pressure so that its mean is zero. */
void system_remove_mean_pressure(const SaddleSystem *system, double *pressure);

#endif
