/* Runs the stages of a pass: either the five built-in ones in this process (remap, assemble, fluidstep,
 * surfstep and bodystep), or the shell pipeline of --loop. */
#ifndef FLOTSAM_COUPLE_STAGES_H
#define FLOTSAM_COUPLE_STAGES_H

#include "domain/domain.h"

typedef struct Stages Stages;

/* `loop` is the shell pipeline, or NULL for the built-in stages. Returns NULL on failure. */
Stages *stages_start(const char *loop, Error *error);
/* Whether the stages are those of a --loop. */
bool stages_are_piped(const Stages *stages);
/* Takes the frame through all the stages, and leaves the domain loaded from it. */
bool stages_apply(Stages *stages, Domain *domain, Frame *frame, Error *error);
/* Frees the stages, which may be NULL. Returns false if `ok` is false, or if a process fails as it ends. */
bool stages_end(Stages *stages, bool ok, Error *error);

#endif
