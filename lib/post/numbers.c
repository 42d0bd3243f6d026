/* Numbers are parsed by strtod. They are formatted by trying 15, 16 and 17 significant digits in turn. */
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

/* There is no need to try fewer than DBL_DIG digits: any shorter decimal survives conversion to a double and
 * back, and %g drops the zeros that follow it. Negative zero is written as 0. */
NumberText shortest_decimal(double value)
{
    NumberText number;
    value = value == 0 ? 0 : value;
    for (int count = DBL_DIG; count <= DBL_DECIMAL_DIG; count++) {
        snprintf(number.text, sizeof number.text, "%.*g", count, value);
        if (strtod(number.text, NULL) == value)
            break;
    }
    return number;
}
