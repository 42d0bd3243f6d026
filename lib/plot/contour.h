/* Contours of values at a sheet's vertices. */
#ifndef FLOTSAM_PLOT_CONTOUR_H
#define FLOTSAM_PLOT_CONTOUR_H

#include "plot/scale.h"
#include "plot/triangulation.h"

/* Of the values in the window. With `trim`, a spike over a very small area, as at a sharp corner, is left
 * out. It is empty, low > high, if the window misses the sheet. */
ValueRange contour_range(const Triangulation *sheet, const double *values, const Window *window, bool trim);

enum { NO_BAND = -1 };

/* Closed curves which, filled in order, paint the sheet: each with the band of its tag, or, for NO_BAND, with
 * the background. Those smaller than `least_area` are left out. */
Curves contour_bands(const Triangulation *sheet, const double *values, const Scale *scale, double least_area);
/* Adds the lines on which the values are `level`. */
void contour_line(const Triangulation *sheet, const double *values, double level, Curves *curves);

#endif
