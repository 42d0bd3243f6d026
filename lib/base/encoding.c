/* Guesses the encoding from the first bytes, converts with iconv, and then replaces unusual blanks and line
 * ends. */
#include "base/encoding.h"

#include "base/memory.h"
#include "base/text.h"

#include <iconv.h>
#include <stdint.h>
#include <string.h>

/* Converts to UTF-8. Returns NULL if the bytes are not valid in that encoding, or contain a NUL. */
static char *convert(const char *encoding, const char *bytes, size_t size)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return NULL;
    size_t capacity = 4 * size;
    char *source = COPY(char, bytes, size), *text = NEW(char, capacity + 1);
    char *from = source, *to = text;
    const bool ok = iconv(converter, &from, &size, &to, &capacity) != (size_t)-1 && text + strlen(text) == to;
    iconv_close(converter);
    free(source);
    if (ok)
        return text;
    free(text);
    return NULL;
}

/* Chooses the encoding line by line, so that one line in a legacy code page does not spoil the UTF-8 of the
 * others. Latin-1 is the last resort, for the five bytes that Windows-1252 does not define. */
static char *convert_lines(const char *bytes, size_t size)
{
    static const char *const encodings[] = {"UTF-8", "WINDOWS-1252", "ISO-8859-1"};
    Text text = {0};
    text_append(&text, "%s", "");
    for (size_t start = 0, length = 0; start < size; start += length) {
        const char *end = memchr(bytes + start, '\n', size - start);
        length = end ? (size_t)(end - bytes) + 1 - start : size - start;
        char *line = NULL;
        for (int i = 0; !line && i < COUNT_OF(encodings); i++)
            line = convert(encodings[i], bytes + start, length);
        if (!line) {
            free(text.data);
            return NULL;
        }
        text_append(&text, "%s", line);
        free(line);
    }
    return text.data;
}

/* The name of the UTF-16 or UTF-32 encoding that the bytes are in, or NULL. The text is taken to start with
 * an ASCII character or a byte-order mark, either of which reveals the width and the byte order. */
static const char *wide_encoding(const char *bytes, size_t size)
{
    if (size >= 4 && !bytes[0] && !bytes[1])
        return "UTF-32BE";
    if (size >= 4 && !bytes[2] && !bytes[3])
        return "UTF-32LE";
    if (size >= 2 && (!bytes[0] || memcmp(bytes, "\xfe\xff", 2) == 0))
        return "UTF-16BE";
    if (size >= 2 && (!bytes[1] || memcmp(bytes, "\xff\xfe", 2) == 0))
        return "UTF-16LE";
    return NULL;
}

char *encoding_to_utf8(const char *bytes, size_t size)
{
    /* Line ends; DOS's end of file; byte-order marks and zero-width, no-break and thin spaces. */
    static const Replacement blanks[] = {
        {"\r\r\n", "\n"}, {"\r\n", "\n"},  {"\r", "\n"},    {"\f", " "},     {"\x1a", ""}, {"\ufeff", ""},
        {"\u200b", ""},   {"\u00a0", " "}, {"\u202f", " "}, {"\u2009", " "}, {0}};
    const char *wide = wide_encoding(bytes, size);
    char *text = convert(wide ? wide : "UTF-8", bytes, size);
    if (!text && !wide)
        text = convert_lines(bytes, size);
    if (!text)
        return NULL;
    char *plain = text_replace(text, blanks);
    free(text);
    return plain;
}
