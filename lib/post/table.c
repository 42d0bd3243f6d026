/* Each row is built up as text, with quotes where a cell needs them, and written when it is complete. */
#include "post/table.h"

#include "base/csv_records.h"
#include "post/numbers.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void append_text(Text *line, const char *text)
{
    const char *quote = strpbrk(text, ",\"\r\n") ? "\"" : "";
    text_append(line, ",%s%s", quote, csv_starts_formula(text) ? "'" : "");
    for (const char *mark = NULL; (mark = strchr(text, '"')); text = mark + 1)
        text_append(line, "%.*s\"\"", (int)(mark - text), text);
    text_append(line, "%s%s", text, quote);
}

bool table_open(Table *table, const Arguments *arguments, Error *error)
{
    return output_open(&table->output, arguments_value(arguments, "output"), false, error);
}

bool table_close(Table *table, bool ok, Error *error)
{
    free(table->header.data);
    free(table->names.data);
    free(table->cells.data);
    return output_close(&table->output, ok, error);
}

void table_number(Table *table, const char *name, double value)
{
    append_text(&table->names, name);
    text_append(&table->cells, ",%s", shortest_decimal(value).text);
}

void table_text(Table *table, const char *name, const char *text)
{
    append_text(&table->names, name);
    append_text(&table->cells, text);
}

void table_optional(Table *table, const char *name, double value)
{
    if (isnan(value))
        table_text(table, name, "");
    else
        table_number(table, name, value);
}

void table_vector(Table *table, const char *letters, int count, const double *values)
{
    for (int i = 0; i < count; i++)
        table_optional(table, (char[]){letters[i], 0}, values[i]);
}

/* Every cell was appended with a comma before it, so a line starts at its second byte. */
bool table_end_row(Table *table, Error *error)
{
    FILE *file = table->output.file;
    if (!table->header.length) {
        text_append(&table->header, "%s", table->names.data);
        fprintf(file, "%s\n", table->header.data + 1);
    }
    if (strcmp(table->header.data, table->names.data) != 0)
        return fail_input(error, COLUMNS_CHANGE);
    fprintf(file, "%s\n", table->cells.data + 1);
    table->names.length = table->cells.length = 0;
    return !ferror(file) ||
           fail_as(error, FAILURE_SYSTEM, "cannot write %s: %s", table->output.name, strerror(errno));
}
