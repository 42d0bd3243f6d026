/* Formats with vsnprintf, a second time if the buffer had to grow. */
#include "base/text.h"

#include "base/memory.h"

#include <ctype.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void append_list(Text *text, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

static void append_list(Text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    const size_t spare = text->capacity - text->length;
    const int needed = vsnprintf(spare ? text->data + text->length : NULL, spare, format, again);
    va_end(again);
    const size_t added = needed > 0 ? (size_t)needed : 0;
    if (added >= spare) {
        text->capacity = 2 * (text->length + added) + 32;
        text->data = RESIZE(char, text->data, text->capacity);
        vsnprintf(text->data + text->length, added + 1, format, arguments);
    }
    text->length += added;
}

void text_append(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append_list(text, format, arguments);
    va_end(arguments);
}

char *text_format(const char *format, ...)
{
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    append_list(&text, format, arguments);
    va_end(arguments);
    return text.data;
}

/* The Wagner-Fischer algorithm, keeping only one row of its table. */
int text_distance(const char *a, const char *b)
{
    const int width = (int)strlen(b);
    int *row = NEW(int, width + 1);
    for (int j = 0; j <= width; j++)
        row[j] = j;
    for (int i = 0; a[i]; i++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= width; j++) {
            const int replace = diagonal + (tolower((unsigned char)a[i]) != tolower((unsigned char)b[j - 1]));
            const int skip = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = replace < skip ? replace : skip;
        }
    }
    const int distance = row[width];
    free(row);
    return distance;
}

int text_nearest(const char *word, const char *const *names, int count)
{
    int nearest = -1, least = INT_MAX;
    for (int i = 0; i < count; i++) {
        const int distance = text_distance(word, names[i]);
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    return nearest;
}

char *text_replace(const char *text, const Replacement *replacements)
{
    bool starts_match[UCHAR_MAX + 1] = {false};
    for (const Replacement *match = replacements; match->from; match++)
        starts_match[(unsigned char)*match->from] = true;
    char *result = NEW(char, strlen(text) + 1);
    for (char *end = result; *text;) {
        const Replacement *match = starts_match[(unsigned char)*text] ? replacements : NULL;
        while (match && match->from && strncmp(text, match->from, strlen(match->from)) != 0)
            match++;
        if (match && match->from) {
            end = stpcpy(end, match->to);
            text += strlen(match->from);
        } else {
            *end++ = *text++;
        }
    }
    return result;
}
