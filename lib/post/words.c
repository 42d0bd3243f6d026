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

/* The length of the longest known name that starts the list and ends at a comma or at its end; 0 if none. */
static size_t longest_known_name(const char *list, const Words *known)
{
    size_t longest = 0;
    for (int i = 0; i < known->count; i++) {
        const size_t length = strlen(known->items[i]);
        if (length > longest && strncmp(list, known->items[i], length) == 0 && strchr(",", list[length]))
            longest = length;
    }
    return longest;
}

/* The length, with its quotes, of the quoted name that starts the list; 0 if none does. */
static size_t quoted_length(const char *list)
{
    for (const char *end = list; *list == '"' && (end = strchr(end + 1, '"'));)
        if (strchr(",", end[1]))
            return (size_t)(end + 1 - list);
    return 0;
}

static bool every_part_is_known(const char *list, const Words *known)
{
    Words parts = {0};
    words_split(&parts, list, ",");
    bool all = true;
    for (int i = 0; i < parts.count; i++)
        all &= words_find(known, parts.items[i]) >= 0;
    words_clear(&parts);
    return all;
}

void words_add_list(Words *words, const char *list, const Words *known)
{
    if (every_part_is_known(list, known)) {
        words_split(words, list, ",");
        return;
    }
    for (size_t length = 0; *list; list += length + (list[length] == ',')) {
        const size_t whole = longest_known_name(list, known), quoted = whole ? 0 : quoted_length(list);
        length = whole ? whole : quoted ? quoted : strcspn(list, ",");
        if (quoted)
            words_add(words, list + 1, length - 2);
        else if (length)
            words_add(words, list, length);
    }
}

void words_read_option(Words *words, const Arguments *arguments, const char *option, const Words *known)
{
    words_clear(words);
    for (int i = 0; i < arguments_count(arguments, option); i++)
        words_add_list(words, arguments_nth(arguments, option, i), known);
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
