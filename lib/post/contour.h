/* Contours of values at a sheet's vertices, and the scale of their colours. */
#ifndef FLOTSAM_POST_CONTOUR_H
#define FLOTSAM_POST_CONTOUR_H

#include "post/sheet.h"

typedef struct {
    double low, high;
    bool clipped; /* there are values beyond */
} Range;

/* A range for an axis: wider by a part at each end, and never empty. */
Range range_padded(double low, double high, double part);

/* Of the values in the window. With `trim`, a spike over a very small area, as at a sharp corner, is left
 * out. It is empty, low > high, if the window misses the sheet. */
Range contour_range(const Sheet *sheet, const double *values, const Window *window, bool trim);

/* Bands of equal width. The first and the last take all that lies beyond them. */
typedef struct {
    Range range;
    int count;
    bool diverging; /* zero is in the middle of the middle band */
} Scale;

/* The least of 1, 2 and 5 times a power of ten that is no less. */
double round_step(double least);
/* Widens the range to round numbers, and makes it symmetric if it is signed and has much of both signs. */
Scale scale_rounded(Range range, bool is_signed);
Scale scale_exact(double low, double high);
/* Where a band begins. */
double scale_level(const Scale *scale, double band);

enum { NO_BAND = -1 };

/* Closed curves which, filled in order, paint the sheet: each with the band of its tag, or, for NO_BAND, with
 * the background. Those smaller than `least_area` are left out. */
Curves contour_bands(const Sheet *sheet, const double *values, const Scale *scale, double least_area);
void contour_line(const Sheet *sheet, const double *values, double level, Curves *curves);

#endif
