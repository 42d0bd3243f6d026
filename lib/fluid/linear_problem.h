/* The system that assemble put in a frame, as a view, and the loads that an answer to it gives. */
#ifndef FLOTSAM_FLUID_LINEAR_PROBLEM_H
#define FLOTSAM_FLUID_LINEAR_PROBLEM_H

#include "domain/domain.h"
#include "fluid/subdomain.h"
#include "solve/system.h"

typedef struct {
    const Domain *domain;
    SaddleSystem system; /* of the part's cells */
    const double *force, *given, *friction, *loads;
    const int *bodies;
    const double *poses;
} LinearProblem;

bool linear_problem_view(LinearProblem *problem, const Subdomain *part, const Domain *domain,
                         const Frame *frame, Error *error);

/* Keeps the free directions of a guess at the velocity, and takes the others from `given`. */
void linear_problem_impose(const LinearProblem *problem, const double *given, double *velocity);

/* The velocity [node_count][dim] of the hulls' nodes, and zero elsewhere, for these of the bodies. */
void linear_problem_hull_velocity(const LinearProblem *problem, const double *body_velocities,
                                  double *velocity);

/* From the residual of the momentum equation, which is far more accurate than the stress: the force of the
 * fluid on each node of the solids, and its sum on each body, added to `loads`. `reaction` comes in as the
 * system times the state. `hull` is as linear_problem_hull_velocity gives it. */
void linear_problem_reactions(const LinearProblem *problem, const double *force, const double *hull,
                              const double *state, double *reaction, double *loads);

#endif
