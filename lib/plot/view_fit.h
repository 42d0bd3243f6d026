/* Fits a view's window and colour scales to the frames that it will show, so that they stay fixed during an
 * animation. */
#ifndef FLOTSAM_PLOT_VIEW_FIT_H
#define FLOTSAM_PLOT_VIEW_FIT_H

#include "plot/frame_sequence.h"
#include "plot/view.h"

/* Fits the window (unless it is zoomed), and the scale of each wanted quantity, to the sequence's frames from
 * `first` on. The snapshot must hold one of the run's frames, and is reloaded with each in turn. Fails if the
 * slice or the window misses the mesh. */
bool view_fit(View *view, FrameSequence *sequence, int first, Snapshot *snapshot, Error *error);

#endif
