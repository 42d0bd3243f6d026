/* The linear system that assemble put in a frame, with its Dirichlet values, and the loads on the solids that
 * a solution gives. The loads are consistent reactions: they are the residual of the momentum equation at the
 * solids' nodes, which is far more accurate than an integral of the stress. */
#ifndef FLOTSAM_FLUID_LINEAR_PROBLEM_H
#define FLOTSAM_FLUID_LINEAR_PROBLEM_H

#include "domain/domain.h"
#include "fluid/subdomain.h"
#include "solve/system.h"

/* The arrays are the frame's. fluid/assembly.h describes them. */
typedef struct {
    const Domain *domain;
    SaddleSystem system; /* for the subdomain's cells */
    const double *force, *dirichlet, *friction, *loads;
    const int *bodies;
    const double *poses;
} LinearProblem;

/* A NULL subdomain is all the cells. */
bool linear_problem_view(LinearProblem *problem, const Subdomain *subdomain, const Domain *domain,
                         const Frame *frame, Error *error);

/* Makes a velocity satisfy the constraints: v = dirichlet + projector (v - dirichlet). Both are
 * [node_count][dim]. */
void linear_problem_impose(const LinearProblem *problem, const double *dirichlet, double *velocity);

/* Sets `velocity` [node_count][dim] to the rigid motion of `body_velocities` [body_count][6] on the hulls,
 * and to zero at all other nodes. */
void linear_problem_hull_velocity(const LinearProblem *problem, const double *body_velocities,
                                  double *velocity);

/* On entry `reaction` is the system times the state, A v + B' p. On return it is the fluid's force on each
 * node of the solids,
 *
 *     force - (A v + B' p) + friction (v - hull_velocity),
 *
 * where the last term is the traction of Navier slip, which the system's own rows include. The forces on each
 * hull are summed into a force and a torque, and added to `loads` [body_count][6]. */
void linear_problem_reactions(const LinearProblem *problem, const double *force, const double *hull_velocity,
                              const double *state, double *reaction, double *loads);

#endif
