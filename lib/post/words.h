/* Lists of names: the columns of a table, or the values of an option. */
#ifndef FLOTSAM_POST_WORDS_H
#define FLOTSAM_POST_WORDS_H

#include "base/options.h"

#include <stddef.h>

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

#endif
