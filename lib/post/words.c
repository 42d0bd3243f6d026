/* The lists are short, so they are growing arrays that are searched linearly. */
#include "post/words.h"

#include "base/list.h"
#include "base/memory.h"
#include "base/text.h"

#include <string.h>

void words_add(Words *words, const char *word, size_t length)
{
    APPEND(words->items, words->count, text_format("%.*s", (int)length, word));
}

void words_split(Words *words, const char *text, const char *separators)
{
    while (*(text += strspn(text, separators))) {
        const size_t length = strcspn(text, separators);
        words_add(words, text, length);
        text += length;
    }
}

Words words_of_option(const Arguments *arguments, const char *name)
{
    Words words = {0};
    for (int i = 0; i < arguments_count(arguments, name); i++)
        words_split(&words, arguments_nth(arguments, name, i), ",");
    return words;
}

void words_clear(Words *words)
{
    for (int i = 0; i < words->count; i++)
        free(words->items[i]);
    free(words->items);
    *words = (Words){0};
}

bool words_equal(const Words *a, const Words *b)
{
    bool equal = a->count == b->count;
    for (int i = 0; equal && i < a->count; i++)
        equal = strcmp(a->items[i], b->items[i]) == 0;
    return equal;
}

int words_find(const Words *words, const char *word)
{
    for (int i = 0; i < words->count; i++)
        if (strcmp(words->items[i], word) == 0)
            return i;
    return -1;
}

int words_require(const Words *words, const char *word, const char *kind, Error *error)
{
    const int index = words_find(words, word);
    if (index >= 0)
        return index;
    Text list = {0};
    for (int i = 0; i < words->count; i++)
        text_append(&list, " %s", words->items[i]);
    if (words->count > 0)
        note_input(error, "there is no %s '%s'; the nearest is '%s', and the choices are:%.1500s", kind, word,
                   words->items[text_nearest(word, (const char *const *)words->items, words->count)],
                   list.data);
    else
        note_input(error, "there is no %s '%s', nor any other", kind, word);
    free(list.data);
    return -1;
}
