/* The free surface's discrete equations: the faces' kinematic conditions (surface/kinematic.h), assembled
 * into a sparse system J dh = R for the change dh from the mesh's heights.
 *
 * A node whose height is constrained has the equation dh = prescribed change instead. Its test function is
 * added to that of its face's middle node, so that the test functions still sum to one and volume is
 * conserved. Periodic partners share their master's unknown. */
#ifndef FLOTSAM_SURFACE_SURFACE_SYSTEM_H
#define FLOTSAM_SURFACE_SURFACE_SYSTEM_H

#include "domain/free_surface.h"
#include "solve/sparse.h"
#include "surface/contact_line_levelling.h"
#include "surface/kinematic.h"

/* Start from {0}, and release with surface_system_clear. The system owns its arrays. */
typedef struct {
    int revision; /* of the domain for which the arrays were made */
    int face_count;
    int *faces;    /* [face_count]: the surface's faces, as indices of the mesh's */
    int *unknowns; /* [face_count][3^(dim - 1)]: the index in domain->surface_nodes of each node's master */
    FaceEquation *equations;        /* [face_count] */
    HeightConstraint *constraints;  /* [surface_count] */
    ContactLineDistance *distances; /* [surface_count] */
    double *prescribed;             /* [surface_count]: dh at a constrained node, and zero elsewhere */
    double *change;                 /* [surface_count]: R once assembled, and dh once solved */
    double *projected_area;         /* [surface_count]: d volume / d height */
    double time_scale;              /* 1 / weights[0] */
    Sparse *matrix;                 /* J */
} SurfaceSystem;

void surface_system_clear(SurfaceSystem *system);

/* Finds the constraints and each face's equation, and assembles them. The arrays and the matrix's pattern are
 * reused if the domain's revision has not changed. */
bool surface_system_build(SurfaceSystem *system, const Kinematics *kinematics, Error *error);
/* Assembles again, after the caller has added terms to the faces' equations. */
void surface_system_assemble(SurfaceSystem *system, const Domain *domain);
/* Factors J, and replaces R by dh in system->change. */
bool surface_system_solve(SurfaceSystem *system, const Domain *domain, Error *error);
/* Uses the factors of the last solve to find the change of the heights that a change of velocity
 * [node_count][dim] causes: J dh = integral of W v.n dS. `heights` [surface_count] must be zero on entry. */
void surface_system_respond(const SurfaceSystem *system, const Domain *domain, const double *velocity,
                            double *heights);

/* R [surface_count], the surface's rows of the residual, for the heights of the frame's mesh. It is the flux
 * less the rate of swept volume or, at a constrained node, the prescribed height less the node's. */
bool surface_residual(const Domain *domain, const Frame *frame, double *residual, Error *error);

/* M^-1 R [surface_count], where M is the mass matrix of kinematic_make_rate_equation. It is the rate at which
 * each node would have to rise, beyond the difference formula's rate, to satisfy the kinematic condition. It
 * is zero at a constrained node. */
bool surface_implied_rates(const Domain *domain, const Frame *frame, double *rates, Error *error);

#endif
