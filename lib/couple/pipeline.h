/* A shell pipeline that frames go round. It is read while it is written, so `cat` and `tee` can be stages. */
#ifndef FLOTSAM_COUPLE_PIPELINE_H
#define FLOTSAM_COUPLE_PIPELINE_H

#include "frame/frame.h"

typedef struct Pipeline Pipeline;

/* NULL on failure. */
Pipeline *pipeline_start(const char *command, Error *error);
/* Writes the frame to the head, and replaces it by the one from the tail. On failure it is left as it was. */
bool pipeline_exchange(Pipeline *pipeline, Frame *frame, Error *error);
/* Leaves no process running. False if !ok, or if one of them fails as it ends. Accepts NULL. */
bool pipeline_end(Pipeline *pipeline, bool ok, Error *error);

#endif
