/* The arrays that need not be sent through the pipeline of --loop: the time levels that only the predictor
 * uses, and the velocity and pressure of the unit-velocity responses unless those are being renewed. They are
 * about half of a frame's bytes. */
#ifndef FLOTSAM_COUPLE_UNSENT_ARRAYS_H
#define FLOTSAM_COUPLE_UNSENT_ARRAYS_H

#include "frame/frame.h"

/* A view of the frame without those arrays. It shares the frame's data, so free only its `arrays` list. */
Frame unsent_arrays_omit(const Frame *frame);
/* Replaces `frame` by `back`, the pipeline's output, which is left empty. The unsent arrays are put back,
 * unless the mesh has been rebuilt. */
void unsent_arrays_restore(Frame *frame, Frame *back);
/* Drops the unsent time levels. After a rebuild a pipeline has lost them, so a run in one process calls this
 * to give the same results. */
void unsent_arrays_drop(Frame *frame);

#endif
