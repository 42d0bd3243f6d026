/* A stage: one job done to a frame. couple calls it in its own process; stage_main makes it a filter. */
#ifndef FLOTSAM_DOMAIN_STAGE_H
#define FLOTSAM_DOMAIN_STAGE_H

#include "base/options.h"
#include "domain/clock.h"
#include "domain/domain.h"

typedef struct {
    const char *name;
    /* The domain is loaded from the frame. *cache starts NULL, and is the stage's own between frames. */
    bool (*run)(void **cache, Domain *domain, Frame *frame, Error *error);
    void (*release)(void *cache); /* accepts NULL; is NULL if the stage keeps nothing */
} Stage;

/* Loads the domain, runs the stage and adds its line of provenance. If the computation fails in a frame that
 * has `retry`, the message goes into the frame as `failure` and its kind as `failure.code`, and later stages
 * only copy such a frame. */
bool stage_apply(const Stage *stage, void **cache, Domain *domain, Frame *frame, Error *error);

/* The kind of the `failure` that a frame holds. */
Failure stage_failure(const Frame *frame);

/* The whole of a stage's main(). */
int stage_main(const Stage *stage, const char *summary, const char *example, int argc, char **argv);

#endif
