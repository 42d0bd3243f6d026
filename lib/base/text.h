/* Growing strings, and "did you mean". */
#ifndef FLOTSAM_BASE_TEXT_H
#define FLOTSAM_BASE_TEXT_H

#include "base/error.h"

#include <stddef.h>

/* Start from {0}; free(text.data) when done. After any append, data ends in a NUL. */
typedef struct {
    char *data;
    size_t length, capacity;
} Text;

void text_append(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);

/* A new string, which the caller frees. */
char *text_format(const char *format, ...) PRINTF_LIKE(1, 2);

/* The fewest letters to add, drop or change to turn one into the other, ignoring case. */
int text_distance(const char *a, const char *b);
/* The index of the name that is the least such distance from `word`; -1 if count is 0. */
int text_nearest(const char *word, const char *const *names, int count);

#endif
