/* Lists of names and numbers as the command line gives them, and numbers and names as outputs show them. */
#ifndef FLOTSAM_POST_WORDS_H
#define FLOTSAM_POST_WORDS_H

#include "base/options.h"

#include <stdio.h>

/* Start from {0}. It owns its strings. */
typedef struct {
    char **items;
    int count;
} Words;

void words_add(Words *words, const char *word, size_t length);
/* Adds the non-empty parts of `text` between separators. */
void words_split(Words *words, const char *text, const char *separators);
/* Every value of an option that may be repeated and may hold a list with commas. */
Words words_of_option(const Arguments *arguments, const char *name);
void words_clear(Words *words);
bool words_equal(const Words *a, const Words *b);
/* -1 if absent. */
int words_find(const Words *words, const char *word);
/* The same, but -1 comes with an error that lists the words. `kind` is what one is: "column". */
int words_require(const Words *words, const char *word, const char *kind, Error *error);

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

/* A copy that is valid UTF-8 and has no control characters but newlines. The caller frees it. */
char *text_printable(const char *text);
/* Writes text so that XML and HTML take it as text, in an element or a quoted attribute. */
void markup_write(FILE *file, const char *text);

/* Ignores case. A NULL path has no extension. */
bool path_has_extension(const char *path, const char *extension);

#endif
