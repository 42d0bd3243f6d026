/* The stages of a pass: the library's five in this process, or a shell pipeline. */
#ifndef FLOTSAM_COUPLE_STAGES_H
#define FLOTSAM_COUPLE_STAGES_H

#include "domain/domain.h"

typedef struct Stages Stages;

/* `loop` is the pipeline, or NULL. Returns NULL on failure. */
Stages *stages_start(const char *loop, Error *error);
/* Takes the frame through them, and leaves the domain loaded from it. */
bool stages_apply(Stages *stages, Domain *domain, Frame *frame, Error *error);
/* False if !ok, or if a process then fails. Accepts NULL. */
bool stages_end(Stages *stages, bool ok, Error *error);

#endif
