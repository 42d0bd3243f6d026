/* Remeshing outside a time step, for a frame that has no earlier levels. */
#ifndef FLOTSAM_LINEAR_STEADY_REMESH_H
#define FLOTSAM_LINEAR_STEADY_REMESH_H

#include "domain/domain.h"

/* Builds a new mesh where the frame's mesh is, interpolates the flow, and loads the domain again. A surface
 * of heights becomes a tracked one if `track`. On failure the frame is unchanged. */
bool steady_remesh(Domain *domain, Frame *frame, bool track, Error *error);

/* Gives the frame a tracked mesh of the liquid that `source` holds, and these poses. The flow is
 * left to the caller. `source` and `poses` may be the frame's own. */
bool steady_remesh_tracked(Domain *domain, Frame *frame, const Domain *source, const double *poses,
                           Error *error);

/* Sets the frame's velocity and pressure from those of another mesh, and its mesh.velocity to zero. */
bool steady_transfer_flow(const Domain *domain, Frame *frame, const Mesh *mesh, const Frame *source,
                          Error *error);

/* Gives an array one earlier level, which equals it, and returns that level. */
double *steady_add_past(Frame *frame, const char *name);
/* Sets the clock to one earlier level, `interval` before t = 0; or with 0 to that of a steady solve, and then
 * removes the earlier levels. */
void steady_set_clock(Frame *frame, double interval);

#endif
