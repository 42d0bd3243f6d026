#include "post/words.h"

#include "base/list.h"
#include "base/memory.h"
#include "base/text.h"

#include <float.h>
#include <math.h>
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
        note_input(error, "there is no %s '%s'; the nearest is '%s', of:%.1500s", kind, word,
                   words->items[text_nearest(word, (const char *const *)words->items, words->count)],
                   list.data);
    else
        note_input(error, "there is no %s '%s', nor any other", kind, word);
    free(list.data);
    return -1;
}

int numbers_parse(const char *text, char end, double *numbers, int most)
{
    for (int count = 0; count < most;) {
        char *after = NULL;
        numbers[count] = strtod(text, &after);
        if (after == text || !isfinite(numbers[count++]))
            break;
        after += strspn(after, " ");
        if (*after != ',')
            return *after == end ? count : 0;
        text = after + 1;
    }
    return 0;
}

bool option_count(const Arguments *arguments, const char *name, int least, int most, int *count, Error *error)
{
    const char *text = arguments_value(arguments, name);
    double number = *count;
    if (text &&
        !(numbers_parse(text, 0, &number, 1) && number == floor(number) && number >= least && number <= most))
        return fail_input(error, "--%s takes a whole number from %d to %d, not '%s'", name, least, most,
                          text);
    *count = (int)number;
    return true;
}

/* Any decimal of DBL_DIG digits survives the trip, and %g drops the zeros after a shorter one. */
Digits digits_of(double value)
{
    Digits digits;
    value = value == 0 ? 0 : value;
    for (int count = DBL_DIG; count <= DBL_DECIMAL_DIG; count++) {
        snprintf(digits.text, sizeof digits.text, "%.*g", count, value);
        if (strtod(digits.text, NULL) == value)
            break;
    }
    return digits;
}

/* The bytes of the UTF-8 character that XML allows at the start of the text, or 0. */
static int character_length(const unsigned char *text)
{
    static const long LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    if (*text < 0xC0 || *text >= 0xF8)
        return *text < 0x80;
    const int length = 2 + (*text >= 0xE0) + (*text >= 0xF0);
    long code = *text & (0x7F >> length);
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3F);
    }
    const bool reserved = (code >= 0xD800 && code < 0xE000) || code == 0xFFFE || code == 0xFFFF;
    return code >= LEAST[length] && code <= 0x10FFFF && !reserved ? length : 0;
}

char *text_printable(const char *text)
{
    unsigned char *copy = COPY(unsigned char, text, strlen(text) + 1);
    for (unsigned char *at = copy; *at; at += character_length(at))
        if (!character_length(at))
            *at = '?';
        else if (*at < ' ' && *at != '\n')
            *at = ' ';
    return (char *)copy;
}

void markup_write(FILE *file, const char *text)
{
    char *clean = text_printable(text);
    for (const char *at = clean; *at; at++)
        if (strchr("<>&\"'", *at))
            fprintf(file, "&#%d;", *at);
        else
            fputc(*at, file);
    free(clean);
}

bool path_has_extension(const char *path, const char *extension)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    return dot && strcasecmp(dot + 1, extension) == 0;
}
