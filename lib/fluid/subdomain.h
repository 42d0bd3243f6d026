/* The fluid's two stages for one of several processes. Each has the whole frame and all the nodes, but only
 * its own cells' blocks of the system, and all make the same calls together. */
#ifndef FLOTSAM_FLUID_SUBDOMAIN_H
#define FLOTSAM_FLUID_SUBDOMAIN_H

#include "domain/domain.h"
#include "solve/system.h"

typedef struct {
    int cell_count;
    int *cells;                              /* [cell_count][n]: their nodes, as the mesh numbers them */
    int *places;                             /* [the mesh's cell_count]: a cell's place among them, or -1 */
    void (*sum)(long count, double *values); /* over the processes, for each of them */
} Subdomain;

/* As solve/saddle_point.h and system_multiply have them, but the system is the part's, and a state the
 * mesh's. A product is needed only at the boundary's nodes. */
typedef struct {
    void *self;
    bool (*solve)(void *self, const SaddleSystem *system, const double *force, double tolerance,
                  double *state, Error *error);
    void (*multiply)(void *self, const SaddleSystem *system, const double *state, double *product);
} FlowSolver;

/* The work of assemble and of fluidstep. A NULL part is all of the cells. */
bool subdomain_assemble(const Subdomain *part, const Domain *domain, Frame *frame, Error *error);
bool subdomain_solve(const Subdomain *part, const FlowSolver *solver, const Domain *domain, Frame *frame,
                     Error *error);

#endif
