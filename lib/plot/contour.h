/* Contour lines, filled contour bands and the range of a field. The field is given by its `values`
 * [vertex_count] at the vertices of a triangulation, and is linear on each triangle. */
#ifndef FLOTSAM_PLOT_CONTOUR_H
#define FLOTSAM_PLOT_CONTOUR_H

#include "plot/scale.h"
#include "plot/triangulation.h"

/* The range of the values on the triangles that reach into the window. With `trim`, a spike over a very small
 * area, as at a sharp corner, is left out. If no triangle is in the window, the range has low > high. */
ValueRange contour_range(const Triangulation *triangulation, const double *values, const Window *window,
                         bool trim);

enum { NO_BAND = -1 };

/* Returns closed curves that give a filled contour plot when they are painted in order. A curve's tag is the
 * band whose colour fills it, or NO_BAND for the background. Curves that enclose less than `least_area` are
 * left out. The caller clears the list. */
Curves contour_bands(const Triangulation *triangulation, const double *values, const ColourScale *scale,
                     double least_area);
/* Adds the contour lines on which the field equals `level`. */
void contour_line(const Triangulation *triangulation, const double *values, double level, Curves *curves);

#endif
