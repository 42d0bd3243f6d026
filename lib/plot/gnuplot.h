/* Writes a gnuplot script with its data inline, and runs gnuplot on it. */
#ifndef FLOTSAM_PLOT_GNUPLOT_H
#define FLOTSAM_PLOT_GNUPLOT_H

#include "base/output.h"
#include "base/text.h"
#include "plot/curves.h"

/* Initialise to {0}, with `file` set. A plot's data are written as its curves are added, and its plot command
 * at the end. */
typedef struct {
    FILE *file;
    Text clauses; /* the arguments of the next plot command */
    int blocks;   /* how many data blocks have been written for that command */
} GnuplotScript;

/* Quotes the text so that gnuplot shows it literally in a `noenhanced` label. The caller frees the result. */
char *gnuplot_quote(const char *text);

/* Adds curves to the next plot. `style` is a printf format for what follows the data's name in the plot
 * command, such as "with lines notitle". */
void gnuplot_add_curves(GnuplotScript *script, const Curve *curves, int count, const char *style, ...)
    PRINTF_LIKE(4, 5);
/* Writes the plot command for all the curves that have been added. */
void gnuplot_plot(GnuplotScript *script);

/* Runs gnuplot on the script file, from its start, and writes the picture to the output. */
bool gnuplot_run(FILE *script, const Output *output, Error *error);

#endif
