/* Checks UTF-8 one character at a time, and writes markup characters as numeric character references. */
#include "post/escape.h"

#include "base/memory.h"

#include <stdbool.h>
#include <string.h>

/* The length in bytes of the UTF-8 character that starts the text, or 0 if it is malformed or is a code point
 * above ASCII that XML forbids. */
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
