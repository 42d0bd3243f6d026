/* What a frame need not take round a pipeline: the time levels that only the predictor uses, and the modes'
 * flows while they are not being renewed. That is half of its bytes. */
#ifndef FLOTSAM_COUPLE_UNSENT_ARRAYS_H
#define FLOTSAM_COUPLE_UNSENT_ARRAYS_H

#include "frame/frame.h"

/* A view of the frame without them. Free its list of arrays, and nothing else. */
Frame unsent_arrays_omit(const Frame *frame);
/* Replaces `frame` by what came `back`, which it takes, with the luggage put back unless the mesh is new. */
void unsent_arrays_restore(Frame *frame, Frame *back);
/* Drops those levels, so that a run in one process goes on from a new mesh just as one through a pipeline. */
void unsent_arrays_drop(Frame *frame);

#endif
