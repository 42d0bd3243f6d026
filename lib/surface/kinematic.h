/* The weak kinematic condition on one face of the free surface, in ALE form. With v the fluid's velocity, w
 * the mesh velocity and n the outward normal, the condition is (v - w).n = 0. For each test function W it is
 *
 *     integral of W v.n dS = -sum over the earlier levels k of weights[1 + k] S_k(W).
 *
 * The weights are the difference formula's (domain/clock.h). S_k(W) is the volume, weighted by W, that the
 * face sweeps as its nodes move in straight lines from level k to where they are now. So the right side
 * stands for the integral of W w.n dS, and is zero in a steady solve. The left side is the flux that the
 * discrete continuity equation has, and the test functions sum to one, so volume is conserved however the
 * nodes move horizontally.
 *
 * W is the streamline-upwind Petrov-Galerkin (SUPG) test function of a shape function N,
 *
 *     W = N + tau (v - w).grad N,
 *
 * where the velocities and the gradient are horizontal. kinematic.c gives tau. `surface = galerkin` has W =
 * N.
 *
 * A tracked surface is nearly Lagrangian, and has the condition lumped at each node a instead:
 *
 *     n_a.(v_a - w_a) = 0,    n_a = integral of N_a n dS.
 *
 * Unlike the swept volume this is Galilean invariant, which matters where a face travels its own length in a
 * step. */
#ifndef FLOTSAM_SURFACE_KINEMATIC_H
#define FLOTSAM_SURFACE_KINEMATIC_H

#include "domain/clock.h"
#include "domain/domain.h"

/* The state from which a pass forms the condition. The arrays are the frame's. */
typedef struct {
    const Domain *domain;
    Clock clock;
    const double *velocity, *mesh_velocity; /* [node_count][dim] */
    const double *poses, *body_velocities;  /* [body_count][POSE_SIZE] and [body_count][6] */
    const double *past_nodes;               /* [clock.levels][node_count][dim]; NULL in a steady solve */
    const double *past_heights;             /* [clock.levels][surface_count]; NULL in a steady solve */
    double gravity[3];
    /* time.lag, or 0. It under-relaxes a steady pass, which then changes the heights no more than a time step
     * of that length would. */
    double lag;
    const double *inflow; /* surface.inflow [surface_count][4], or NULL */
} Kinematics;

bool kinematics_view(Kinematics *kinematics, const Domain *domain, const Frame *frame, Error *error);

/* The terms of the condition at one Gauss point. The first four include the point's weight in an integral.
 * Horizontal vectors and gradients are in the face's reference coordinates. The condition is linearised by
 * taking a change of height dh to add
 *
 *     projected_area (reaction dh + advection . grad dh)
 *
 * to swept_rate - flux. `reaction` is meant as in an advection-reaction equation, and is not a force. */
typedef struct {
    double flux;                 /* v.n dS */
    double swept_rate;           /* the difference formula on the swept volume, for w.n dS */
    double flux_magnitude;       /* the sum over i of |v_i n_i| dS */
    double projected_area;       /* n_z dS: the area projected onto the horizontal */
    double reaction;             /* weights[0] + div v (horizontal; omitted with tension) + 1 / lag */
    double advection[2];         /* v - w / 2 */
    double relative_velocity[2]; /* v - w */
    double wave_rate;            /* omega, the rate at which gravity moves the shortest wave on the mesh */
    double upwind[2];            /* tau (v - w), so that W = N + upwind . grad N */
    double ring;                 /* 2 pi r, or 1 without an axis */
} KinematicSample;

/* One face's part of the equations jacobian dh = residual, for the change dh from the mesh's heights. The
 * index q is a Gauss point, a is a test function and b is a node. */
typedef struct {
    double tests[MOST_FACE_NODES][MOST_FACE_NODES];     /* [q][a]: W, times 2 pi r if there is an axis */
    double areas[MOST_FACE_NODES][3];                   /* [q]: n dS, without that 2 pi r */
    double jacobian[MOST_FACE_NODES * MOST_FACE_NODES]; /* [a][b], packed for the face's own node count */
    double residual[MOST_FACE_NODES];                   /* [a]: the integral of W (flux - swept_rate) */
    double projected_area[MOST_FACE_NODES];   /* [b]: the integral of N n_z dS, or d volume / d height */
    KinematicSample samples[MOST_FACE_NODES]; /* [q] */
} FaceEquation;

/* Fails if the face is nearly vertical, or has overturned. */
bool kinematic_equation(const Kinematics *kinematics, const Face *face, FaceEquation *equation, Error *error);
/* Takes that fraction of the upwinding out of the face's test functions. */
void kinematic_reduce_upwinding(const Mesh *mesh, double fraction, FaceEquation *equation);

/* Replaces the Jacobian J by M + J / omega, where M is the mass matrix, the integral of W N n_z dS. The
 * unknown is then a rate dh/dt, and any diffusion in J is taken implicitly over the time 1 / omega. */
void kinematic_make_rate_equation(const Mesh *mesh, FaceEquation *equation);

/* Adds to flux[a] the integral of W v.n dS for another velocity v [node_count][dim], with the same W. */
void kinematic_flux(const Mesh *mesh, const Face *face, const FaceEquation *equation, const double *velocity,
                    double flux[MOST_FACE_NODES]);

#endif
