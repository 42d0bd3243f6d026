/* The start of a run whose surface is not the graph of a height. */
#ifndef FLOTSAM_TRACKING_TRACKED_START_H
#define FLOTSAM_TRACKING_TRACKED_START_H

#include "domain/domain.h"

/* Whether the case needs that from the start: it has a `fill`, a surface that is upright or overhangs, a body
 * that has not been cut out of the mesh or that is `pinned`, or a contact angle on a level floor. */
bool tracked_start_is_needed(const Domain *domain);
/* Whether a steady solve with no `fill` needs it, for the shape of its surface alone. */
bool tracked_start_is_needed_in_steady(const Domain *domain);

/* Replaces the frame's mesh by one of the liquid: the `fill`, or else the mesh with its surface at the
 * frame's heights, less the bodies. Loads the domain again. */
bool tracked_start(Domain *domain, Frame *frame, Error *error);

/* Puts in the frame the solids' outlines, from the domain's mesh at `poses`, and the cells' sizes, from the
 * mesh as it was `built`. */
bool tracked_record_solids(const Domain *domain, const double *poses, const Mesh *built,
                           const double *built_poses, Frame *frame, Error *error);

#endif
