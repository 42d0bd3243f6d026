/* The saddle-point system of Q2 velocity and discontinuous linear pressure (Q2-P1disc), stored as dense cell
 * matrices and never assembled:
 *
 *     A v + B' p = force     in each node's free directions; Dirichlet conditions give the others
 *     B v - c M p = 0
 *
 * A is the linearised momentum operator (inertia, convection and viscous terms), B is the negative
 * divergence, B' is its transpose, and M is the pressure mass matrix. The compressibility c is epsilon in the
 * penalty method, and otherwise zero.
 *
 * A state is the velocity [node_count][dim] followed by the pressure [cell_count][1 + dim], which in each
 * cell is a value and a gradient. A product or a residual has the same layout: its momentum rows are called a
 * force, and its continuity rows a flux. */
#ifndef FLOTSAM_SOLVE_SYSTEM_H
#define FLOTSAM_SOLVE_SYSTEM_H

#include "fem/element.h"

#include <stdbool.h>

enum { MOST_CELL_UNKNOWNS = 3 * MOST_CELL_NODES };

typedef enum {
    SADDLE_EXACT,    /* c = 0; the solver chooses the epsilon of its preconditioner */
    SADDLE_PENALTY,  /* c = epsilon, so that div v = -epsilon p */
    SADDLE_AUGMENTED /* c = 0, by Uzawa's iteration: div v = -epsilon (p_new - p_old) */
} SaddleMethod;

/* The range of a viscosity that varies, in one cell. The least is that which a change in the velocity meets,
 * which in a fluid that thins is below the ratio of stress to strain. */
typedef struct {
    double least, greatest;
} CellViscosity;

/* The system borrows all of its arrays. A cell has n = 3^dim nodes, and its velocity unknown i n + a is
 * component i at its node a. */
typedef struct {
    int dim, node_count, cell_count;
    const int *cells;  /* [cell_count][n] */
    const int *master; /* [node_count]: the node itself, or the periodic partner whose unknowns it uses */
    const double *momentum;   /* A [cell_count][dim n][dim n] */
    const double *divergence; /* B [cell_count][1 + dim][dim n]: minus the integral of q div v */
    const double *mass;       /* M [cell_count][1 + dim][1 + dim] */
    const double *free;       /* [node_count][dim][dim]: the projector onto a node's free directions */
    /* [constrained_count]: the nodes with a Dirichlet condition or a master other than themselves. The list
     * only saves time: if it is NULL, every node is visited. */
    const int *constrained;
    int constrained_count;
    bool closed;      /* no side fixes the constant in the pressure, so the mean pressure is set to zero */
    double length;    /* the size of the domain */
    double viscosity; /* dynamic; a typical value, if it varies */
    const CellViscosity *viscosities; /* [cell_count], or NULL if the viscosity is constant */
    /* The inertial ratio of pressure to velocity, density (length / time step + speed). In a cell of width h,
     * a velocity U goes with a pressure of about (viscosity / h + impedance) U. */
    double impedance;
    SaddleMethod method;
    double epsilon; /* the penalty parameter; SADDLE_EXACT does not use it */
    bool recurring; /* many similar systems will follow, as in time stepping */
    /* A relative error that is accepted in place of the tolerance, provided that it is also at most 2% of the
     * initial guess's error; or 0. In time stepping the guess is the predictor, and the step's own truncation
     * error is a larger fraction of the predictor's error than that. */
    double relaxed_tolerance;
    /* The mesh is that of a tracked surface. Its cells are thirds of triangles, and it roughly follows the
     * fluid, so that A is nearly symmetric. This only chooses the preconditioner. */
    bool tracked;
    /* The mesh is a rebuilt one, which may itself soon be replaced. This too only chooses the preconditioner.
     */
    bool rebuilt;
} SaddleSystem;

/* The number of velocity unknowns, constrained ones included. */
static inline long system_velocities(const SaddleSystem *system)
{
    return (long)system->node_count * system->dim;
}

/* The length of a state. */
static inline long system_size(const SaddleSystem *system)
{
    return system_velocities(system) + (long)system->cell_count * (1 + system->dim);
}

/* product = (A v + B' p, B v - c M p), with no constraint applied: the rows of Dirichlet nodes are included,
 * and each periodic partner gets the contributions of its own cells. */
void system_multiply(const SaddleSystem *system, const double *state, double *product);
/* As system_multiply, but visits only the cells that touch a marked node, so only the momentum rows of the
 * marked nodes are valid. `marks` is [node_count]. */
void system_multiply_near(const SaddleSystem *system, const bool *marks, const double *state,
                          double *product);
/* The number of directions in which a node's velocity is unknown. */
int system_free_directions(const SaddleSystem *system, int node);
/* Fills `list` [node_count] with the constrained nodes, and points system->constrained at it. */
void system_list_constrained(SaddleSystem *system, int *list);
/* Applies the constraints to a force [node_count][dim]: adds each periodic partner's force to its master's,
 * and projects onto the free directions. This is the transpose of system_extend. */
void system_restrict(const SaddleSystem *system, double *force);
/* Applies the homogeneous constraints to a velocity [node_count][dim]: projects it onto the free directions,
 * and copies each master's value to its periodic partners. */
void system_extend(const SaddleSystem *system, double *velocity);

/* force += B' pressure, and flux += B velocity. */
void system_add_gradient(const SaddleSystem *system, const double *pressure, double *force);
void system_add_divergence(const SaddleSystem *system, const double *velocity, double *flux);

/* The viscosity that scales a cell's pressure. */
static inline double system_viscosity(const SaddleSystem *system, long cell)
{
    return system->viscosities ? system->viscosities[cell].greatest : system->viscosity;
}

/* Whether some cell is now far less viscous than in `earlier` [cell_count]. A preconditioner from that time
 * would then hide the error there. False if the viscosity is constant. */
bool system_has_softened(const SaddleSystem *system, const CellViscosity *earlier);

/* A cell's epsilon in the penalised matrix A + B' M^-1 B / epsilon. For SADDLE_EXACT,
 *     1 / epsilon = 1e4 viscosity + 1e2 impedance length. */
double system_epsilon(const SaddleSystem *system, long cell);

/* Subtracts from a pressure [cell_count][1 + dim] its mean over the domain. */
void system_remove_mean_pressure(const SaddleSystem *system, double *pressure);

#endif
