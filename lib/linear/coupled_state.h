/* The data of linear/coupled.h: the layout of the unknowns, and the base state from which they are changes.
 */
#ifndef FLOTSAM_LINEAR_COUPLED_STATE_H
#define FLOTSAM_LINEAR_COUPLED_STATE_H

#include "body/joint_basis.h"
#include "fluid/linear_problem.h"
#include "linear/mesh_placer.h"

typedef enum {
    BLOCK_VELOCITY,      /* [node_count][dim] */
    BLOCK_PRESSURE,      /* [cell_count][1 + dim] */
    BLOCK_HEIGHT,        /* [surface_count] */
    BLOCK_BODY_VELOCITY, /* [body_count][6], as are the next two */
    BLOCK_POSITION,
    BLOCK_LOAD,
    BLOCK_JOINT, /* [joints.rank] */
    BLOCK_GAUGE, /* [1] */
    BLOCK_COUNT
} Block;

/* The base state's arrays, which have the shapes of the frame's. */
typedef struct {
    double *nodes, *velocity, *pressure, *heights, *poses, *body_velocities, *loads;
    double *reactions; /* [joint_count][6] */
    double volume;
} BaseState;

/* Start from {0}, and release with coupled_clear. */
typedef struct {
    /* Set by the caller for a frequency response. The volume may then change, and a body at rest has a
     * position in every free direction. Otherwise it has one only where a steady solve seeks it. */
    bool forced;

    Frame frame; /* holds the state of the last evaluation */
    Domain domain;
    MeshPlacer *placer;
    BaseState base;
    JointBasis joints;
    long starts[BLOCK_COUNT + 1], size;
    bool *active;               /* [size] */
    double *scales;             /* [size]: each unknown's natural size */
    double length, least_width; /* of the domain, and of the thinnest cell */
    double speed, interval;     /* the natural speed; and T, in which a flow or a wave crosses the domain */
    double slowest_rate;        /* the lesser of 1 / T and the rate at which momentum diffuses across it */
    double noise;               /* the speed that rounding errors in the pressure could cause */
    bool at_rest;               /* the base state has no flow */
    bool keeps_volume;
    double *diagonal; /* [node_count]: the momentum matrix's, which scales a constrained direction's row */
    double *areas;    /* [surface_count]: the volume that a unit change of each height adds */
    double *slides;   /* [surface_count][dim]: the motion of each node for a unit change of its own height */

    /* These describe the last evaluation. */
    LinearProblem problem;
    double *imbalance; /* [velocity and pressure]: f - A v - B' p and -B v, with no constraint applied */
} Coupled;

/* A point at which to evaluate the residual. NULL stands for zeros. */
typedef struct {
    const double *change, *rate; /* [size] */
    /* Each height moves only its own node, and the positions move none. That approximates the mesh's motion,
     * and makes every row depend only on the unknowns nearby. */
    bool local;
} Trial;

static inline long coupled_count(const Coupled *system, Block block)
{
    return system->starts[block + 1] - system->starts[block];
}

#endif
