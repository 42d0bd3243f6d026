/* The subcommands of post that draw, each defined in the file of its own name.
 *
 * A run is read into a FrameSequence. A View fixes the plane, the window and the colour scales for all of its
 * frames, and a Scene turns one frame into curves. post plot arranges those curves as a Picture for gnuplot,
 * and post report writes them into a web page. */
#ifndef FLOTSAM_PLOT_PLOT_H
#define FLOTSAM_PLOT_PLOT_H

#include "base/options.h"

bool post_plot(const Arguments *arguments, Error *error);
bool post_style(const Arguments *arguments, Error *error);
bool post_report(const Arguments *arguments, Error *error);

#endif
