/* The fluid's rows of the residual of the discrete equations: momentum and continuity. */
#ifndef FLOTSAM_FLUID_RESIDUAL_H
#define FLOTSAM_FLUID_RESIDUAL_H

#include "domain/domain.h"

/* Evaluates the residual at the frame's own velocity and pressure, with the matrices of solve/system.h. It is
 * f - A v - B' p in each node's free directions, [node_count][dim], followed by c M p - B v,
 * [cell_count][1 + dim]. The frame is changed: its velocity first gets the Dirichlet values, and body.load is
 * set to the reactions at that state. */
bool fluid_residual(const Domain *domain, Frame *frame, double *residual, Error *error);

#endif
