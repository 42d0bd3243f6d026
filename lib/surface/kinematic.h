/* The kinematic condition on one face. For each test function W,
 *
 *     integral of W v.n  =  the difference formula on the volume that the face sweeps, weighted by W.
 *
 * The left is the flux that the divergence sees, and the tests sum to one, so volume is kept. It holds
 * however the nodes move sideways. */
#ifndef FLOTSAM_SURFACE_KINEMATIC_H
#define FLOTSAM_SURFACE_KINEMATIC_H

#include "domain/clock.h"
#include "domain/domain.h"

/* What a pass knows. The arrays are the frame's. */
typedef struct {
    const Domain *domain;
    Clock clock;
    const double *velocity, *mesh_velocity;  /* [node_count][dim] */
    const double *poses, *body_velocities;   /* [body_count][POSE_SIZE] and [body_count][6] */
    const double *past_nodes, *past_heights; /* [clock.levels] of each; NULL in a steady solve */
    double gravity[3];
    /* time.lag, or 0: a steady pass changes the heights no more than a step of that length would. */
    double lag;
} Kinematics;

bool kinematics_view(Kinematics *kinematics, const Domain *domain, const Frame *frame, Error *error);

/* The condition at a Gauss point, for methods that add to it. The first four are weighted for an integral. A
 * rise d adds cover (growth d + carried . slope of d) to swept - flux, with slopes and drifts along the
 * face's own coordinates. */
typedef struct {
    double flux, swept;
    double gross; /* the flux, were its terms all of one sign */
    double cover;
    double growth, carried[2];
    double drift[2];  /* of the fluid over the nodes */
    double ripple;    /* the rate at which gravity moves the shortest ripple */
    double upwind[2]; /* W is a shape function + upwind . its slope */
} Sample;

/* A face's part of jacobian . (change of the heights) = residual. */
typedef struct {
    double tests[MOST_FACE_NODES][MOST_FACE_NODES];     /* [q][a]: W at the Gauss points, times the ring */
    double areas[MOST_FACE_NODES][3];                   /* [q]: as a PatchPoint has it */
    double jacobian[MOST_FACE_NODES * MOST_FACE_NODES]; /* [a][b], packed for the face's own node count */
    double residual[MOST_FACE_NODES];
    double cover[MOST_FACE_NODES]; /* the volume that a unit rise of each node adds */
    Sample samples[MOST_FACE_NODES];
} FaceEquation;

/* Fails if the face has overturned. */
bool kinematic_equation(const Kinematics *kinematics, const Face *face, FaceEquation *equation, Error *error);

/* Turns the Jacobian J into M + J / omega, where M is the mass matrix, the integral of W N n_z, and omega the
 * rate of the shortest ripple. The equation's solution is then a rate of rise, with any diffusion in J taken
 * implicitly over a ripple's time. */
void kinematic_make_rate_equation(const Mesh *mesh, FaceEquation *equation);
/* Adds the integral of W v.n for another velocity [node_count][dim]. */
void kinematic_flux(const Mesh *mesh, const Face *face, const FaceEquation *equation, const double *velocity,
                    double flux[MOST_FACE_NODES]);

#endif
