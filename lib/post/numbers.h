/* Numbers as the command line gives them, and as outputs show them. */
#ifndef FLOTSAM_POST_NUMBERS_H
#define FLOTSAM_POST_NUMBERS_H

#include "base/options.h"

/* Reads up to `most` finite numbers parted by commas, which must end at the character `end`. Returns how
 * many, or 0 if the text is anything else. */
int numbers_parse(const char *text, char end, double *numbers, int most);
/* A whole number in [least, most]. Leaves *count alone if the option is absent. */
bool option_count(const Arguments *arguments, const char *name, int least, int most, int *count,
                  Error *error);

/* The fewest digits that read back as the same double. */
typedef struct {
    char text[32];
} Digits;
Digits digits_of(double value);

#endif
