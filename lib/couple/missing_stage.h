/* Notices a --loop that lacks the work of a stage which the case needs. Its passes might still agree, on the
 * prediction.
 *
 * A user's stage need not say what it stands for. The mesh's and the flow's are known by the arrays that they
 * add. The surface's or the bodies' is taken to be there once the frame's provenance
 * names it, or once its arrays come back changed. Until then the library's own is tried on a copy of each
 * frame, and the loop is refused if that would have moved anything. */
#ifndef FLOTSAM_COUPLE_MISSING_STAGE_H
#define FLOTSAM_COUPLE_MISSING_STAGE_H

#include "domain/domain.h"

enum { CHECKED_STAGES = 2 };

/* Start from {0}, and release `sent` with frame_clear. */
typedef struct {
    bool seen[CHECKED_STAGES];
    Frame sent; /* the arrays of the stages not yet seen, as they left */
} MissingStageCheck;

/* Before the frame goes round the loop. It loses mesh.velocity, so that an earlier pass's cannot serve. */
void missing_stage_prepare(MissingStageCheck *omission, Frame *frame);
/* When it is back, and the domain is loaded from it. A frame with a `failure` passes. */
bool missing_stage_check(MissingStageCheck *omission, const Domain *domain, const Frame *frame, Error *error);

#endif
