/* The option --mode of post eigen and post response, which writes a run in place of the table. That run is
 * one period of a stored mode (couple/mode_frame.h), without its growth; or with --add, the steady state plus
 * some of it. */
#ifndef FLOTSAM_ANALYSIS_MODE_FRAMES_H
#define FLOTSAM_ANALYSIS_MODE_FRAMES_H

#include "base/options.h"

/* The modes are the frames that have the array `marker`, and are counted from 1. */
bool mode_frames_write(const Arguments *arguments, const char *marker, Error *error);

#endif
