/* A stage is one of the operations that a pass applies to a frame in turn: remap, assemble, fluidstep,
 * surfstep, bodystep, or a user's own. couple can call a stage as a function. stage_main makes the same
 * function into a program, which filters a stream of frames. */
#ifndef FLOTSAM_DOMAIN_STAGE_H
#define FLOTSAM_DOMAIN_STAGE_H

#include "base/options.h"
#include "domain/clock.h"
#include "domain/domain.h"

typedef struct {
    const char *name;
    /* Changes the frame in place. The domain has been loaded from it. *cache is NULL at the first call, and
     * the stage may keep there whatever it wants to reuse for later frames. */
    bool (*run)(void **cache, Domain *domain, Frame *frame, Error *error);
    void (*release)(void *cache); /* frees the cache, which may be NULL; is NULL if there is never a cache */
} Stage;

/* Loads the domain, runs the stage, and adds the stage's name and version to the frame's `provenance`.
 *
 * If the computation fails and the frame has `retry`, this still returns true. The message is put in the
 * frame as `failure` and its kind as `failure.code`, so that couple can apply a remedy. A frame that has a
 * `failure` passes through later stages unchanged. */
bool stage_apply(const Stage *stage, void **cache, Domain *domain, Frame *frame, Error *error);

/* The kind of the `failure` that a frame holds. */
Failure stage_failure(const Frame *frame);

/* The whole of a stage's main(). `summary` and `example` are for --help. Returns the exit status. */
int stage_main(const Stage *stage, const char *summary, const char *example, int argc, char **argv);

#endif
