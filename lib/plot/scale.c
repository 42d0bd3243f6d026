/* A range that is empty, not finite or lost in rounding is replaced by one that can be drawn. */
#include "plot/scale.h"

#include <math.h>

enum { BANDS = 20, MOST_BANDS = 28 };
/* Relative differences smaller than this are put down to rounding. */
static const double VALUE_TOLERANCE = 1e-9;

ValueRange range_padded(double low, double high, double fraction)
{
    const double size = fmax(fabs(low), fabs(high));
    if (!(size > 1e-300 && size < 1e300))
        return (ValueRange){-1, 1, false};
    const double pad = high - low > 1e-4 * VALUE_TOLERANCE * size ? fraction * (high - low) : size / 100;
    return (ValueRange){low - pad, high + pad, false};
}

double round_step(double least)
{
    const double power = pow(10, floor(log10(least))), digit = least / power * (1 - VALUE_TOLERANCE);
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

ColourScale scale_rounded(ValueRange range, bool is_signed)
{
    const double size = fmax(fabs(range.low), fabs(range.high));
    if (!(size > 1e-300 && size < 1e300))
        return (ColourScale){{0, 1, false}, BANDS, false};
    if (is_signed && fmin(-range.low, range.high) > size / 10) {
        const double step = round_step(2 * size / MOST_BANDS), half = ceil(size / step - 0.5) + 0.5;
        return (ColourScale){{-half * step, half * step, range.clipped}, (int)(2 * half), true};
    }
    if (range.high - range.low < VALUE_TOLERANCE * size)
        range = (ValueRange){range.low - size / 2, range.high + size / 2, false};
    const double step = round_step((range.high - range.low) / MOST_BANDS);
    const double first = floor(range.low / step + 0.1), last = ceil(range.high / step - 0.1);
    return (ColourScale){{first * step, last * step, range.clipped}, (int)(last - first), false};
}

ColourScale scale_exact(double low, double high)
{
    return (ColourScale){{low, high, false}, BANDS + (low == -high), low == -high};
}

double scale_level(const ColourScale *scale, double band)
{
    return scale->range.low + (scale->range.high - scale->range.low) * band / scale->count;
}
