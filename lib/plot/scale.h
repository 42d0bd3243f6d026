/* Round numbers for axes, and the bands of a colour bar. */
#ifndef FLOTSAM_PLOT_SCALE_H
#define FLOTSAM_PLOT_SCALE_H

#include <stdbool.h>

typedef struct {
    double low, high;
    bool clipped; /* there are values beyond */
} ValueRange;

/* A range for an axis: wider by a part at each end, and never empty. */
ValueRange range_padded(double low, double high, double part);

/* Bands of equal width. The first and the last take all that lies beyond them. */
typedef struct {
    ValueRange range;
    int count;
    bool diverging; /* zero is in the middle of the middle band */
} Scale;

/* The least of 1, 2 and 5 times a power of ten that is no less. */
double round_step(double least);
/* Widens the range to round numbers, and makes it symmetric if it is signed and has much of both signs. */
Scale scale_rounded(ValueRange range, bool is_signed);
Scale scale_exact(double low, double high);
/* Where a band begins. */
double scale_level(const Scale *scale, double band);

#endif
