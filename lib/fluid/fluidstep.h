/* The fluidstep stage: solves the linear system that assemble put in the frame, and then removes it. The
 * stage sets the velocity, the pressure, the reactions on the boundary, the load on each body, and the
 * pressures and volumes of any pockets of gas. With accelerated coupling it also computes the unit-velocity
 * responses of domain/unit_response.h, if the frame has none. */
#ifndef FLOTSAM_FLUID_FLUIDSTEP_H
#define FLOTSAM_FLUID_FLUIDSTEP_H

#include "domain/stage.h"
#include "fluid/subdomain.h"
#include "solve/system.h"

extern const Stage fluidstep_stage;

/* A linear solver, serial or parallel. `solve` is as saddle_solve in solve/saddle_point.h, and `multiply` is
 * as system_multiply. The system has only the subdomain's cells, but a state covers the whole mesh. A product
 * need be valid only in the momentum rows of the boundary's nodes. */
typedef struct {
    void *self; /* the first argument of each function */
    bool (*solve)(void *self, const SaddleSystem *system, const double *force, double tolerance,
                  double *state, Error *error);
    void (*multiply)(void *self, const SaddleSystem *system, const double *state, double *product);
    /* The estimated relative error that the last solve left. */
    double (*last_error)(const void *self);
} FlowSolver;

/* The stage's work for one process's cells, or for all the cells if `subdomain` is NULL. */
bool subdomain_solve(const Subdomain *subdomain, const FlowSolver *solver, const Domain *domain, Frame *frame,
                     Error *error);

#endif
