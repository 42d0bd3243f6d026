#include "post/numbers.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int numbers_parse(const char *text, char end, double *numbers, int most)
{
    for (int count = 0; count < most;) {
        char *after = NULL;
        numbers[count] = strtod(text, &after);
        if (after == text || !isfinite(numbers[count++]))
            break;
        after += strspn(after, " ");
        if (*after != ',')
            return *after == end ? count : 0;
        text = after + 1;
    }
    return 0;
}

bool option_count(const Arguments *arguments, const char *name, int least, int most, int *count, Error *error)
{
    const char *text = arguments_value(arguments, name);
    double number = *count;
    if (text &&
        !(numbers_parse(text, 0, &number, 1) && number == floor(number) && number >= least && number <= most))
        return fail_input(error, "--%s takes a whole number from %d to %d, not '%s'", name, least, most,
                          text);
    *count = (int)number;
    return true;
}

/* Any decimal of DBL_DIG digits survives the trip, and %g drops the zeros after a shorter one. */
Digits digits_of(double value)
{
    Digits digits;
    value = value == 0 ? 0 : value;
    for (int count = DBL_DIG; count <= DBL_DECIMAL_DIG; count++) {
        snprintf(digits.text, sizeof digits.text, "%.*g", count, value);
        if (strtod(digits.text, NULL) == value)
            break;
    }
    return digits;
}
