/* Each cell is unquoted and terminated in place, in a copy of the text. */
#include "base/csv_records.h"

#include "base/list.h"

#include <string.h>

typedef struct {
    char *at; /* the next byte to read */
    char separator;
    int line;
} CsvCursor;

bool csv_starts_formula(const char *text)
{
    return *text && strchr("=+-@\t\r", *text);
}

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static bool ends_cell(const CsvCursor *cursor, char c)
{
    return !c || c == '\n' || c == cursor->separator || (cursor->separator == ' ' && is_blank(c));
}

/* Copies a quoted text to *to, without its quotes. Returns false if the closing quote is missing. */
static bool copy_quoted(CsvCursor *cursor, char **to)
{
    for (cursor->at++; *cursor->at; *(*to)++ = *cursor->at++) {
        if (*cursor->at == '"' && *++cursor->at != '"')
            return true;
        cursor->line += *cursor->at == '\n';
    }
    return false;
}

/* Adds the next cell to the record. Returns whether another follows it in that record. */
static bool take_cell(CsvCursor *cursor, CsvRecord *record)
{
    while (is_blank(*cursor->at) && (cursor->separator == ' ' || *cursor->at != cursor->separator))
        cursor->at++;
    char *cell = cursor->at, *to = cell;
    record->open_quote = *cell == '"' && !copy_quoted(cursor, &to);
    while (!ends_cell(cursor, *cursor->at))
        *to++ = *cursor->at++;
    const char stop = *cursor->at;
    cursor->at += stop != 0;
    cursor->line += stop == '\n';
    while (to > cell && is_blank(to[-1]))
        to--;
    *to = 0;
    cell += strspn(cell, " \t");
    cell += *cell == '\'' && csv_starts_formula(cell + 1);
    APPEND(record->cells, record->count, cell);
    record->filled = *cell ? record->count : record->filled;
    return stop && stop != '\n';
}

CsvRecords csv_records_split(const char *text, char separator, int most)
{
    CsvRecords records = {.text = COPY(char, text, strlen(text) + 1)};
    CsvCursor cursor = {records.text, separator, 1};
    for (bool after_blank = false; *cursor.at && records.count < most;) {
        CsvRecord record = {.line = cursor.line, .after_blank = after_blank};
        while (take_cell(&cursor, &record))
            ;
        after_blank = !record.filled;
        if (record.filled)
            APPEND(records.items, records.count, record);
        else
            free(record.cells);
    }
    return records;
}

void csv_records_clear(CsvRecords *records)
{
    for (int i = 0; i < records->count; i++)
        free(records->items[i].cells);
    free(records->items);
    free(records->text);
    *records = (CsvRecords){0};
}
