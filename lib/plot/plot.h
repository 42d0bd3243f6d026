/* The subcommands of post that draw. A Film of the run and a View of it give a Scene of curves for each
 * frame, which plot hands to gnuplot as a Picture, and report to a web page. */
#ifndef FLOTSAM_PLOT_PLOT_H
#define FLOTSAM_PLOT_PLOT_H

#include "base/options.h"

bool post_plot(const Arguments *arguments, Error *error);
bool post_style(const Arguments *arguments, Error *error);
bool post_report(const Arguments *arguments, Error *error);

#endif
