/* Exchanges frames with the shell pipeline of --loop. The pipeline's output is read while its input is still
 * being written, so that a streaming program such as `cat` or `tee` can be a stage without deadlock. */
#ifndef FLOTSAM_COUPLE_PIPELINE_H
#define FLOTSAM_COUPLE_PIPELINE_H

#include "frame/frame.h"

typedef struct Pipeline Pipeline;

/* Starts the pipeline's processes. Returns NULL on failure. */
Pipeline *pipeline_start(const char *command, Error *error);
/* Writes the frame to the first process, and reads the last process's output into `back`. */
bool pipeline_exchange(Pipeline *pipeline, const Frame *frame, Frame *back, Error *error);
/* Ends all the processes and frees the pipeline, which may be NULL. Returns false if `ok` is false, or if a
 * process fails as it ends. */
bool pipeline_end(Pipeline *pipeline, bool ok, Error *error);

#endif
