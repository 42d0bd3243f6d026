/* The start of the text is split with each separator in turn, and the one that gives the most numbers is
 * kept. The rows are then checked against the header, and each column's decimal mark is inferred from those
 * of its cells that can be read in only one way. */
#include "base/csv.h"

#include "base/csv_number.h"
#include "base/encoding.h"
#include "base/list.h"
#include "base/text.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { SAMPLE_RECORDS = 500, LARGEST_TABLE = 1 << 29 /* bytes */, NO_HEADER = -1 };

/* How many cells hold numbers, and how many hold other text. */
typedef struct {
    int numbers, words;
} CellCounts;

static CellCounts count_cells(const CsvRecord *record)
{
    CellCounts counts = {0};
    for (int i = 0; i < record->filled; i++)
        if (csv_number(record->cells[i]).marks)
            counts.numbers++;
        else
            counts.words += *record->cells[i] != 0;
    return counts;
}

/* A comment starts with #, but so does a spreadsheet's error, such as #N/A, #DIV/0! or #NAME?. */
static bool is_comment(const CsvRecord *record)
{
    const char *cell = record->cells[0];
    const size_t length = strspn(cell, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?");
    return *cell == '#' && (cell[length] || !strpbrk(cell, "/!?"));
}

/* The index of the record of names, or NO_HEADER. Of the records above the first that is mostly numbers, it
 * is the one with the most words. A tie goes to the earlier, since units come below names, unless a blank
 * line sets the earlier apart as a title. A comment is the header only if it is directly above the first row.
 */
static int find_header(const CsvRecords *records)
{
    int header = NO_HEADER, most_words = 0;
    bool set_apart = false;
    for (int i = 0; i < records->count; i++) {
        const CsvRecord *record = &records->items[i];
        set_apart |= record->after_blank;
        if (is_comment(record))
            continue;
        const CellCounts counts = count_cells(record);
        if (header == NO_HEADER && counts.numbers && i > 0 && record[-1].filled >= record->filled)
            return i - 1;
        if (!counts.words || (header != NO_HEADER && counts.numbers > counts.words))
            break;
        if (counts.words > most_words || (counts.words == most_words && set_apart && !counts.numbers)) {
            header = i;
            most_words = counts.words;
            set_apart = false;
        }
    }
    return header;
}

/* Counts the cells below the header, if the text is split at that separator. Returns false if that gives the
 * table only one column. */
static bool try_separator(const char *text, char separator, CellCounts *total, int *rows)
{
    CsvRecords records = csv_records_split(text, separator, SAMPLE_RECORDS);
    const int header = find_header(&records);
    *total = (CellCounts){0};
    *rows = records.count - header - 1;
    for (int i = header + 1; i < records.count; i++) {
        const CellCounts counts = count_cells(&records.items[i]);
        total->numbers += counts.numbers;
        total->words += counts.words;
    }
    const bool splits =
        records.count && records.items[header == NO_HEADER ? records.count - 1 : header].count > 1;
    csv_records_clear(&records);
    return splits;
}

/* Blanks are tried only if no other separator splits the header, because names often contain them. */
static char choose_separator(const char *text)
{
    char best = 0;
    CellCounts most = {0}, counts;
    int rows = 0;
    for (const char *separator = "\t;,|"; *separator; separator++)
        if (try_separator(text, *separator, &counts, &rows) &&
            (!best || counts.numbers > most.numbers ||
             (counts.numbers == most.numbers && counts.words < most.words))) {
            best = *separator;
            most = counts;
        }
    if (most.numbers)
        return best;
    if (try_separator(text, ' ', &counts, &rows) && counts.numbers > rows)
        return ' ';
    return best ? best : '\n';
}

/* Excel's first line "sep=;" names the separator. Returns it, and blanks that line; or returns 0. */
static char take_declared_separator(char *text)
{
    if (strncasecmp(text, "sep=", 4) != 0 || !text[4] || text[5] != '\n')
        return 0;
    const char separator = text[4];
    memmove(text, text + 5, strlen(text + 5) + 1);
    return separator;
}

/* A comment's # is not part of the first name, and between blanks it is not a column either. */
static void name_columns(CsvTable *table, const CsvRecord *header, char separator)
{
    const int first = separator == ' ' && strcmp(header->cells[0], "#") == 0 && header->filled > 1;
    for (int i = first; i < header->filled; i++) {
        const char *name = header->cells[i];
        APPEND(table->names, table->column_count, text_format("%s", i ? name : name + strspn(name, "# \t")));
    }
}

static const char *separator_name(char separator)
{
    return separator == ','    ? "commas"
           : separator == ';'  ? "semicolons"
           : separator == '\t' ? "tabs"
           : separator == ' '  ? "blanks"
                               : "its separator";
}

/* Lists the records below the header, without comments, and without any lines of units above the first
 * number. A header that ends in empty cells allows rows to fill those columns. */
static bool list_rows(CsvTable *table, int header, char separator, Error *error)
{
    const CsvRecords *records = &table->records;
    for (const CsvRecord *record = records->items + header + 1; record < records->items + records->count;
         record++) {
        if (is_comment(record) || (!table->row_count && !count_cells(record).numbers))
            continue;
        while (header == NO_HEADER && !table->row_count && table->column_count < record->filled)
            APPEND(table->names, table->column_count, text_format("%d", table->column_count + 1));
        const int widest =
            header == NO_HEADER || separator == ' ' ? table->column_count : records->items[header].count;
        if (record->count < table->column_count || record->filled > widest)
            return fail_input(
                error,
                "line %d does not fit the header: split at %s, it has %d cell%s, but line %d has %d. %s",
                record->line, separator_name(separator), record->count, record->count == 1 ? "" : "s",
                header == NO_HEADER ? table->rows[0].line : records->items[header].line, table->column_count,
                record->filled > widest
                    ? "Put quotes round a cell that holds the separator, as a decimal comma may"
                    : "Complete or remove that line");
        APPEND(table->rows, table->row_count, *record);
    }
    return table->row_count || fail_input(error, "this is neither a run nor a table with a row of numbers");
}

static bool has_label(const CsvRecord *row)
{
    return *row->cells[0] && !csv_number(row->cells[0]).marks;
}

/* Whether there are at least three rows, and each number in the last is the sum of those above it. */
static bool ends_in_sums(const CsvTable *table)
{
    const long width = table->column_count, last = table->row_count - 1;
    bool any = false;
    for (int column = 0; last >= 2 && column < width; column++) {
        const double value = table->values[last * width + column];
        double sum = 0;
        for (int row = 0; row < last; row++)
            sum += table->values[row * width + column];
        if (fabs(sum - value) > 1e-9 * fabs(value))
            return false;
        any |= fabs(sum) > 0 && isfinite(value);
    }
    return any;
}

/* Refuses totals or means at the end of a table. They are rows with a label in a first column that otherwise
 * holds numbers, or a labelled row of sums. */
static bool check_no_summary(const CsvTable *table, Error *error)
{
    int first = table->row_count; /* of the labelled rows at the end */
    while (first > 0 && has_label(&table->rows[first - 1]))
        first--;
    if (first == table->row_count)
        return true;
    bool only_these = first > 0;
    for (int row = 0; only_these && row < first; row++)
        only_these = !has_label(&table->rows[row]);
    const CsvRecord *summary = &table->rows[only_these ? first : table->row_count - 1];
    return !(only_these || ends_in_sums(table)) ||
           fail_input(error,
                      "line %d starts with '%.40s', and looks like a summary of the rows above it; remove "
                      "totals and notes from below the table",
                      summary->line, summary->cells[0]);
}

/* The decimal mark of a cell such as 1,234, which is a number with either; or MARK_EITHER if it cannot be
 * told. The marks that its column shows come first, and then those that the whole table shows. Without any, a
 * point is a decimal point except between semicolons, which are how spreadsheets save decimal commas. */
static DecimalMarks infer_mark(const char *cell, DecimalMarks in_column, DecimalMarks in_table,
                               char separator)
{
    const bool has_point = strchr(cell, '.') != NULL;
    if (in_column)
        return in_column;
    if (has_point && separator == ',')
        return MARK_POINT;
    if (in_table)
        return in_table;
    if (separator == ';')
        return has_point ? MARK_EITHER : MARK_COMMA;
    return has_point ? MARK_POINT : MARK_EITHER;
}

/* Fills the values. Those of cells that have two readings are left as infinities, for resolve_values.
 * `shown` is [column_count], and gains the marks of the cells that have only one. */
static void read_values(CsvTable *table, DecimalMarks *shown)
{
    double *value = table->values = NEW(double, (size_t)table->row_count *(size_t)table->column_count);
    for (int row = 0; row < table->row_count; row++)
        for (int column = 0; column < table->column_count; column++, value++) {
            const CellNumber number = csv_number(table->rows[row].cells[column]);
            *value = number.marks == MARK_COMMA ? number.with_comma : number.with_point;
            if (!number.marks || !isfinite(*value))
                *value = NAN;
            else if (number.marks != MARK_EITHER)
                shown[column] |= number.marks;
            else if (number.with_comma != number.with_point)
                *value = INFINITY;
        }
}

static bool resolve_values(CsvTable *table, const DecimalMarks *shown, char separator, Error *error)
{
    DecimalMarks in_table = MARK_NONE;
    for (int column = 0; column < table->column_count; column++)
        in_table |= shown[column];
    double *value = table->values;
    for (int row = 0; row < table->row_count; row++)
        for (int column = 0; column < table->column_count; column++, value++) {
            if (!isinf(*value))
                continue;
            const char *cell = table->rows[row].cells[column];
            const CellNumber number = csv_number(cell);
            const DecimalMarks mark = infer_mark(cell, shown[column], in_table, separator);
            if (mark == MARK_EITHER)
                return fail_input(
                    error,
                    "line %d: '%s' may be %g or %g, and the other numbers do not show which; save the table "
                    "without separators of thousands, or with more decimal places",
                    table->rows[row].line, cell, number.with_point, number.with_comma);
            *value = mark == MARK_POINT ? number.with_point : number.with_comma;
        }
    return true;
}

static bool parse_table(CsvTable *table, char *text, Error *error)
{
    char separator = take_declared_separator(text);
    if (!separator)
        separator = choose_separator(text);
    table->records = csv_records_split(text, separator, INT_MAX);
    const CsvRecords *records = &table->records;
    if (!records->count)
        return fail_input(error, "the table has only empty cells");
    if (records->items[records->count - 1].open_quote)
        return fail_input(error, "line %d opens a quote that is never closed; close or remove it",
                          records->items[records->count - 1].line);
    const int header = find_header(records);
    if (header != NO_HEADER)
        name_columns(table, &records->items[header], separator);
    if (!list_rows(table, header, separator, error))
        return false;
    DecimalMarks *shown = NEW(DecimalMarks, table->column_count);
    read_values(table, shown);
    const bool ok = resolve_values(table, shown, separator, error) && check_no_summary(table, error);
    free(shown);
    return ok;
}

/* Excel's and OpenDocument's formats are ZIP archives, and Excel's older one is a compound file. */
static bool is_workbook(const char *start, size_t size)
{
    return size >= 4 && (memcmp(start, "PK\3\4", 4) == 0 || memcmp(start, "\xD0\xCF\x11\xE0", 4) == 0);
}

bool csv_recognises(const char *start, size_t size)
{
    char *text = encoding_to_utf8(start, size);
    const bool recognised = text || is_workbook(start, size);
    free(text);
    return recognised;
}

/* The rest of the file, as UTF-8, which the caller frees; or NULL. */
static char *read_text(FILE *file, Error *error)
{
    char *bytes = NULL, *text = NULL;
    size_t size = 0;
    for (size_t capacity = BUFSIZ; !feof(file) && !ferror(file) && size < LARGEST_TABLE; capacity *= 2) {
        bytes = RESIZE(char, bytes, capacity);
        size += fread(bytes + size, 1, capacity - size, file);
    }
    if (ferror(file))
        note_input(error, "it cannot be read: %s", strerror(errno));
    else if (size >= LARGEST_TABLE)
        note_input(error, "a table must be smaller than %d MiB; leave out some rows or columns",
                   LARGEST_TABLE >> 20);
    else if (!size)
        note_input(error, "it is empty");
    else if (is_workbook(bytes, size))
        note_input(error, "this is a workbook or an archive, not text; save the sheet as CSV");
    else if (!(text = encoding_to_utf8(bytes, size)))
        note_input(error, "this is not text; save the table as CSV, best in UTF-8");
    free(bytes);
    return text;
}

bool csv_read(CsvTable *table, FILE *file, const char *name, Error *error)
{
    char *text = read_text(file, error);
    const bool ok = text && parse_table(table, text, error);
    free(text);
    return ok || fail_within(error, "%s", name);
}

void csv_clear(CsvTable *table)
{
    for (int column = 0; column < table->column_count; column++)
        free(table->names[column]);
    free(table->names);
    free(table->values);
    free(table->rows);
    csv_records_clear(&table->records);
    *table = (CsvTable){0};
}
