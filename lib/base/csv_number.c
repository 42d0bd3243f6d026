/* Rewrites the cell in C's notation, once for each decimal mark, and gives it to strtod. */
#include "base/csv_number.h"

#include "base/text.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

/* Removes the separators from a leading run of digits that is grouped in threes by one of `separators`. */
static void remove_grouping(char *digits, const char *separators)
{
    const size_t first = strspn(digits, DIGITS);
    const char separator = digits[first];
    if (first < 1 || first > 3 || *digits == '0' || !separator || !strchr(separators, separator) ||
        strpbrk(digits, "eE"))
        return;
    for (char *at = digits + first; *at == separator && strspn(at + 1, DIGITS) == 3; at += 3)
        memmove(at, at + 1, strlen(at));
}

static bool read_with_mark(const char *cell, char mark, double *value)
{
    static const Replacement signs[] = {{"\u2212", "-"}, {"\u2013", "-"}, {"\u2019", "'"}, {0}};
    char *text = text_replace(cell, signs), *end = NULL;
    remove_grouping(text + strspn(text, "+-"), mark == '.' ? ", '" : ". '");
    const bool has_other_mark = strchr(text, mark == '.' ? ',' : '.') != NULL;
    char *decimal = strchr(text, mark);
    if (decimal)
        *decimal = '.';
    *value = strtod(text, &end);
    const bool ok = !has_other_mark && end != text && !*end;
    free(text);
    return ok;
}

CellNumber csv_number(const char *cell)
{
    CellNumber number = {MARK_NONE, 0, 0};
    /* Most cells are in C's notation already, with a point that cannot be a separator of thousands. */
    char *end = NULL;
    const char *point = strchr(cell, '.');
    number.with_point = strtod(cell, &end);
    if (!*end && point && strspn(point + 1, DIGITS) != 3)
        return (CellNumber){MARK_POINT, number.with_point, 0};
    if (read_with_mark(cell, '.', &number.with_point))
        number.marks |= MARK_POINT;
    if (read_with_mark(cell, ',', &number.with_comma))
        number.marks |= MARK_COMMA;
    return number;
}
