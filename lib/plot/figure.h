/* A column of charts of given curves, laid out and styled as post plot's charts are. The analyses draw their
 * fits with it. */
#ifndef FLOTSAM_PLOT_FIGURE_H
#define FLOTSAM_PLOT_FIGURE_H

#include "plot/picture.h"

enum { MOST_TRACES = 4 };

/* TRACE_UNUSED is for data that a fit leaves out, or that it smooths. The last two draw no line. */
typedef enum { TRACE_UNUSED, TRACE_DATA, TRACE_FIT, TRACE_POINTS, TRACE_MARKED_POINTS } TraceStyle;

/* The labels are borrowed. Each curve's tag is its TraceStyle. */
typedef struct {
    const char *across, *up;
    Curves curves;
    const char *titles[MOST_TRACES];
} FigureChart;

/* Initialise to {0}. */
typedef struct {
    FigureChart charts[MOST_CHARTS];
    int count;
} Figure;

/* Adds a chart below the others. There may be at most MOST_CHARTS. */
void figure_add_chart(Figure *figure, const char *across, const char *up);
/* Adds the curve through x [count] and y [count] to the last chart, without the points that are not
 * finite. */
void figure_add_trace(Figure *figure, TraceStyle style, const char *title, int count, const double *x,
                      const double *y);
/* Draws the figure in the file, whose extension sets the format. Does nothing if the path is NULL. */
bool figure_write(Figure *figure, const char *path, Error *error);
void figure_clear(Figure *figure);

#endif
