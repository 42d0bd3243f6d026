/* Strings that grow as they are formatted, and the edit distance behind "did you mean" in messages. */
#ifndef FLOTSAM_BASE_TEXT_H
#define FLOTSAM_BASE_TEXT_H

#include "base/error.h"

#include <stddef.h>

/* Initialise a Text to {0}, and free its `data` when done. After any append, `data` is a C string. */
typedef struct {
    char *data;
    size_t length, capacity;
} Text;

void text_append(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);

/* Formats a new string, which the caller frees. */
char *text_format(const char *format, ...) PRINTF_LIKE(1, 2);

typedef struct {
    const char *from, *to;
} Replacement;

/* Copies the text with the replacements made; the caller frees the result. `replacements` ends in {0}, and
 * none may lengthen the text. If two match, the earlier is used. */
char *text_replace(const char *text, const Replacement *replacements);

/* The Levenshtein distance, ignoring letter case: the fewest insertions, deletions and substitutions that
 * turn one string into the other. */
int text_distance(const char *a, const char *b);
/* The index of the name at the least edit distance from `word`, or -1 if `count` is 0. */
int text_nearest(const char *word, const char *const *names, int count);

#endif
