/* Splits delimited text into records and cells, as RFC 4180 describes, but with any separator. */
#ifndef FLOTSAM_BASE_CSV_RECORDS_H
#define FLOTSAM_BASE_CSV_RECORDS_H

#include <stdbool.h>

/* A line of the text, or several if a quoted cell has line breaks. */
typedef struct {
    char **cells;     /* [count], without their quotes or the blanks round them */
    int count;        /* at least 1 */
    int filled;       /* the count without the empty cells at the end; at least 1 */
    int line;         /* where the record starts */
    bool after_blank; /* an empty record came before it */
    bool open_quote;  /* its last cell's quote is never closed */
} CsvRecord;

typedef struct {
    char *text;       /* a copy, into which the cells point */
    CsvRecord *items; /* [count] */
    int count;
} CsvRecords;

/* Splits up to `most` records, leaving out those whose cells are all empty. The text has "\n" line ends. A
 * separator of ' ' stands for any run of blanks, and one of '\n' gives each record a single cell. */
CsvRecords csv_records_split(const char *text, char separator, int most);
void csv_records_clear(CsvRecords *records);

/* Whether a spreadsheet would take the text for a formula. An apostrophe before it prevents that, and
 * csv_records_split removes such an apostrophe. */
bool csv_starts_formula(const char *text);

#endif
