/* A shell pipeline that frames go round. It is read while it is written, so `cat` and `tee` can be stages. */
#ifndef FLOTSAM_COUPLE_PIPELINE_H
#define FLOTSAM_COUPLE_PIPELINE_H

#include "frame/frame.h"

typedef struct Pipeline Pipeline;

/* NULL on failure. */
Pipeline *pipeline_start(const char *command, Error *error);
/* Writes the frame to the head, and reads the one that comes back from the tail. */
bool pipeline_exchange(Pipeline *pipeline, const Frame *frame, Frame *back, Error *error);
/* Leaves no process running. False if !ok, or if one of them fails as it ends. Accepts NULL. */
bool pipeline_end(Pipeline *pipeline, bool ok, Error *error);

#endif
