/* Text is parsed by strtol and strtod, which stop at the final NUL. Binary reads are checked against the end
 * of the bytes. */
#include "rawmesh/scanner.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static void take_bytes(Scanner *scanner, void *value, int count)
{
    scanner->failed |= scanner->end - scanner->at < count;
    if (scanner->failed)
        return;
    for (int i = 0; i < count; i++)
        ((char *)value)[i] = scanner->at[scanner->swapped ? count - 1 - i : i];
    scanner->at += count;
}

/* Moves past a number whose text ends at `stop`. Fails unless there was a number, with white space after
 * it. */
static bool take_text(Scanner *scanner, const char *stop)
{
    scanner->failed |= stop == scanner->at || !isspace((unsigned char)*stop);
    scanner->at = scanner->failed ? scanner->at : stop;
    return !scanner->failed;
}

long scan_int(Scanner *scanner)
{
    if (scanner->binary) {
        int32_t value = 0;
        take_bytes(scanner, &value, sizeof value);
        return value;
    }
    char *stop = NULL;
    const long value = strtol(scanner->at, &stop, 10);
    scanner->failed |= value < -INT64_MAX / 2 || value > INT64_MAX / 2;
    return take_text(scanner, stop) ? value : 0;
}

long scan_size(Scanner *scanner)
{
    if (!scanner->binary || scanner->size_bytes == 4)
        return scan_int(scanner);
    int64_t value = 0;
    take_bytes(scanner, &value, sizeof value);
    return value;
}

double scan_real(Scanner *scanner)
{
    double value = 0;
    if (scanner->binary) {
        take_bytes(scanner, &value, sizeof value);
    } else {
        char *stop = NULL;
        value = strtod(scanner->at, &stop);
        take_text(scanner, stop);
    }
    scanner->failed |= !isfinite(value);
    return scanner->failed ? 0 : value;
}

long scan_bounded(Scanner *scanner, long count)
{
    scanner->failed |= count < 0 || count > (scanner->end - scanner->at) / 2;
    return scanner->failed ? 0 : count;
}

void scan_newline(Scanner *scanner)
{
    const char *stop = memchr(scanner->at, '\n', (size_t)(scanner->end - scanner->at));
    scanner->at = stop ? stop + 1 : scanner->end;
}

bool scan_line(Scanner *scanner, char *line, int size)
{
    while (scanner->at < scanner->end && isspace((unsigned char)*scanner->at))
        scanner->at++;
    const char *first = scanner->at;
    scan_newline(scanner);
    long length = scanner->at - first < size ? scanner->at - first : size - 1;
    while (length && isspace((unsigned char)first[length - 1]))
        length--;
    memcpy(line, first, (size_t)length);
    line[length] = 0;
    return first < scanner->end;
}

void scan_past(Scanner *scanner, const char *text)
{
    const char *found = memmem(scanner->at, (size_t)(scanner->end - scanner->at), text, strlen(text));
    scanner->failed |= !found;
    scanner->at = found ? found + strlen(text) : scanner->end;
}
