/* The blocks of rows of linear/coupled.h, at the state that the system's frame holds. */
#ifndef FLOTSAM_LINEAR_COUPLED_ROWS_H
#define FLOTSAM_LINEAR_COUPLED_ROWS_H

#include "linear/coupled_state.h"

/* Assembles system->problem. */
bool coupled_assemble(Coupled *system, Error *error);
/* The momentum, continuity and load rows. Sets the frame's body.load to the reactions. */
bool coupled_fluid_rows(Coupled *system, const double *change, double *residual, Error *error);
/* The rows of the bodies' velocities, their positions and the joints. `record` also sets joint.state. */
bool coupled_body_rows(Coupled *system, Trial trial, bool record, double *residual, Error *error);

#endif
