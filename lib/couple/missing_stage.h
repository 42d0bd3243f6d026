/* Detects a --loop that omits a stage which the case needs. Without this check the passes might still
 * converge, to the unchanged prediction.
 *
 * A user's stage need not say which built-in stage it replaces. The work of remap, assemble and fluidstep is
 * recognised by the arrays that they add. surfstep or bodystep counts as present once the frame's provenance
 * names it, or once its arrays come back changed. Until then the built-in stage is run on a copy of each
 * frame, and the loop is refused if that moves anything. */
#ifndef FLOTSAM_COUPLE_MISSING_STAGE_H
#define FLOTSAM_COUPLE_MISSING_STAGE_H

#include "domain/domain.h"

enum { CHECKED_STAGES = 2 }; /* surfstep and bodystep */

/* Initialise it to {0}, and release `sent` with frame_clear. */
typedef struct {
    bool seen[CHECKED_STAGES]; /* whether each is known to be present */
    Frame sent;                /* the arrays of the stages not yet seen, as they were sent */
} MissingStageCheck;

/* Call it before the frame is sent. It removes mesh.velocity, so that an earlier pass's cannot hide a missing
 * remap. */
void missing_stage_prepare(MissingStageCheck *check, Frame *frame);
/* Call it when the frame has come back and the domain is loaded from it. A frame with a `failure` is not
 * checked. */
bool missing_stage_check(MissingStageCheck *check, const Domain *domain, const Frame *frame, Error *error);

#endif
