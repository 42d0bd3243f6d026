/* Chooses the ranges of axes, and the bands of a colour bar, in round numbers. */
#ifndef FLOTSAM_PLOT_SCALE_H
#define FLOTSAM_PLOT_SCALE_H

#include <stdbool.h>

typedef struct {
    double low, high;
    bool clipped; /* some values lie outside the range */
} ValueRange;

/* A range for an axis, widened at each end by a fraction of its length. The result is never empty. */
ValueRange range_padded(double low, double high, double fraction);

/* A colour scale of `count` bands of equal width. The first and the last also take the values beyond the
 * range. */
typedef struct {
    ValueRange range;
    int count;
    bool diverging; /* zero is in the middle of the middle band */
} ColourScale;

/* The smallest number that is 1, 2 or 5 times a power of ten and is no less than `least`. */
double round_step(double least);
/* A scale that covers the range with round levels. It is symmetric about zero if the quantity is signed, and
 * the smaller of its positive and negative extremes exceeds a tenth of the larger. */
ColourScale scale_rounded(ValueRange range, bool is_signed);
/* A scale with exactly these ends. */
ColourScale scale_exact(double low, double high);
/* The value at which a band begins. A fractional `band` gives a value inside it. */
double scale_level(const ColourScale *scale, double band);

#endif
