/* The fluid's two stages. papers/manual/stream.md lists the arrays that pass between them. */
#ifndef FLOTSAM_FLUID_FLUID_H
#define FLOTSAM_FLUID_FLUID_H

#include "domain/stage.h"

/* Adds the pass's linear system, as system.* */
extern const Stage assemble_stage;
/* Solves that system and drops it. Sets velocity, pressure and each body's load, and adds how those answer
 * to the bodies' velocities unless the frame has that already. */
extern const Stage fluidstep_stage;

/* The fluid's rows of the residual, f - A v - B' p in each node's free directions and then -B v, at the
 * frame's own velocity and pressure: [node_count][dim] and [cell_count][1 + dim]. The velocity first gets its
 * Dirichlet values, and body.load is set to the reactions that go with it. */
bool fluid_residual(const Domain *domain, Frame *frame, double *residual, Error *error);

/* From how many earlier levels one of Theorem 1's linearisations extrapolates the velocity that it knows. */
int fluid_extrapolation_levels(Linearisation kind, const Clock *clock);

/* Starts a run: adds the first velocity, and the pressure and loads of still fluid. */
bool fluid_start(const Domain *domain, Frame *frame, Error *error);

/* Kinetic, gravitational and surface energy. Fills `datum` with the fixed point that heights are from. */
bool fluid_energy(const Domain *domain, const Frame *frame, double datum[3], double *energy, Error *error);

#endif
