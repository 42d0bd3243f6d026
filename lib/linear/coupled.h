/* The residual R(y, dy/dt) of couple/residual.h as a function of two vectors, near a base state at t = 0.
 * Newton's method, the eigenvalues and the frequency response all difference this one function. Its rows are
 * computed by the stages' own code, in a private frame whose clock has one earlier level, y - T dy/dt.
 *
 * The unknowns are changes from the base state. Each has one row, with the same index:
 *
 *     block            unknown                            row
 *     velocity         v, at each node                    momentum; in a constrained direction, its condition
 *     pressure         p less its hydrostatic part        continuity
 *     height           h                                  the kinematic condition
 *     body velocity    U                                  the body's loads less its inertia
 *     position         a displacement or rotation q       U - dq/dt
 *     load             the fluid's load F on a body       the sum of the hull's reactions, less F
 *     joint            a reaction of the joints           the offset that it holds at zero
 *     gauge            a uniform source of volume         the liquid's volume or, if enclosed, one pressure
 *
 * Where no side is open, the continuity and kinematic rows sum to the net inflow, so one of them is
 * redundant. The gauge's row replaces it, and its unknown is zero at a solution. An unknown that the case
 * does not have, such as a pinned height, is inactive: its value and its row are zero. */
#ifndef FLOTSAM_LINEAR_COUPLED_H
#define FLOTSAM_LINEAR_COUPLED_H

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

/* Takes a frame's state as the base, and gives its velocity the Dirichlet values. The frame is not changed.
 * It may be called again with another frame. */
bool coupled_load(Coupled *system, const Frame *frame, Error *error);
void coupled_clear(Coupled *system);

/* A point at which to evaluate the residual. NULL stands for zeros. */
typedef struct {
    const double *change, *rate; /* [size] */
    /* Each height moves only its own node, and the positions move none. That approximates the mesh's motion,
     * and makes every row depend only on the unknowns nearby. */
    bool local;
} Trial;

/* Only puts the trial's state in the system's frame, but for the pressure. */
bool coupled_place(Coupled *system, Trial trial, Error *error);
bool coupled_evaluate(Coupled *system, Trial trial, double *residual, Error *error);
/* Sets only the kinematic rows, for a change in only the velocity. */
bool coupled_evaluate_surface(Coupled *system, const double *change, double *residual, Error *error);
/* Replaces `frame` by the base state plus this change, with its loads, as a steady solve stores it. */
bool coupled_store(Coupled *system, const double *change, Frame *frame, Error *error);

bool coupled_has_wave_side(const Case *setup);
/* Makes each wave side impose a regular wave of linear theory, at the time at which its phase is -`phase`. An
 * amplitude of zero, as after coupled_load, leaves only its absorbing zone. */
void coupled_set_wave(Coupled *system, double frequency, double amplitude, double phase);

static inline long coupled_count(const Coupled *system, Block block)
{
    return system->starts[block + 1] - system->starts[block];
}

/* The largest ratio of a change to its scale, over the blocks from `first` to `last`. */
double coupled_norm(const Coupled *system, const double *change, Block first, Block last);

#endif
