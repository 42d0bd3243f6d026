/* Parses numbers from the command line, and formats numbers for output. */
#ifndef FLOTSAM_POST_NUMBERS_H
#define FLOTSAM_POST_NUMBERS_H

#include "base/options.h"

/* Reads up to `most` finite numbers separated by commas. The list must end at the character `end`. Returns
 * how many there were, or 0 if the text is anything else. */
int numbers_parse(const char *text, char end, double *numbers, int most);
/* Reads an option whose value is a whole number in [least, most]. Leaves *count unchanged if the option is
 * absent. */
bool option_count(const Arguments *arguments, const char *name, int least, int most, int *count,
                  Error *error);

/* A number as text, held in a struct so that a function can return it by value. */
typedef struct {
    char text[32];
} NumberText;

/* Formats a value with the fewest digits that read back as the same double. */
NumberText shortest_decimal(double value);

#endif
