/* A list of strings, such as the names of a table's columns or the values of an option. */
#ifndef FLOTSAM_POST_WORDS_H
#define FLOTSAM_POST_WORDS_H

#include "base/options.h"

#include <stddef.h>

/* Initialise to {0}. The list owns its strings. */
typedef struct {
    char **items;
    int count;
} Words;

void words_add(Words *words, const char *word, size_t length);
/* Adds the non-empty parts of `text` between separators. */
void words_split(Words *words, const char *text, const char *separators);
/* Adds the names in a user's list. Commas separate them, but a name may contain commas too: unless every part
 * of the list is one of the `known` names, parts are joined where that makes a known name. Double quotes
 * round a name always keep it whole. Unknown names are added too, for the caller to refuse. */
void words_add_list(Words *words, const char *list, const Words *known);
/* Replaces the words by the names in every value of an option, as words_add_list reads them. */
void words_read_option(Words *words, const Arguments *arguments, const char *option, const Words *known);
void words_clear(Words *words);
bool words_equal(const Words *a, const Words *b);
/* Returns the word's index, or -1 if it is absent. */
int words_find(const Words *words, const char *word);
/* As words_find, but an absent word also sets an error that suggests the nearest word and lists them all.
 * `kind` is what the message calls a word, such as "column". */
int words_require(const Words *words, const char *word, const char *kind, Error *error);

#endif
