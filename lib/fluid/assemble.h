/* The assemble stage: forms the linearised Navier-Stokes equations of one pass, and puts them in the frame as
 * the arrays system.*, whose shapes papers/manual/stream.md gives. fluid/assembly.h states the weak form. */
#ifndef FLOTSAM_FLUID_ASSEMBLE_H
#define FLOTSAM_FLUID_ASSEMBLE_H

#include "domain/stage.h"
#include "fluid/subdomain.h"

extern const Stage assemble_stage;

/* The stage's work for one process's cells, or for all the cells if `subdomain` is NULL. */
bool subdomain_assemble(const Subdomain *subdomain, const Domain *domain, Frame *frame, Error *error);

/* Assembles all the cells, without the terms of fluid/steady_surface.h. If the system is linearised about the
 * frame's velocity, its residual at that velocity is then the residual of the nonlinear equations. */
bool assemble_for_residual(const Domain *domain, Frame *frame, Error *error);

#endif
