/* Writing a script for gnuplot, and running it. */
#ifndef FLOTSAM_PLOT_GNUPLOT_H
#define FLOTSAM_PLOT_GNUPLOT_H

#include "base/output.h"
#include "base/text.h"
#include "plot/curves.h"

/* Start from {0}, with a file. A plot's data are written as it is built, and its command at the end. */
typedef struct {
    FILE *file;
    Text clauses; /* of the next plot command */
    int blocks;   /* of data, written for it */
} GnuplotScript;

/* A string that gnuplot takes as it stands, in a label that is `noenhanced`. The caller frees it. */
char *gnuplot_quote(const char *text);

/* Adds curves to the next plot. `style` is what follows their data: "with lines notitle". */
void script_draw(GnuplotScript *script, const Curve *curves, int count, const char *style, ...)
    PRINTF_LIKE(4, 5);
/* Plots all that was added. */
void script_plot(GnuplotScript *script);

/* Runs the script from its start, with the picture going to the output. */
bool gnuplot_run(FILE *script, const Output *output, Error *error);

#endif
