/* Reads a table of numbers, as spreadsheets, loggers and other programs save it as text. The encoding, the
 * separator, the decimal mark and the row of names are found from the contents, by the rules that
 * papers/manual/post.md gives. A table that can be read in two ways is refused. */
#ifndef FLOTSAM_BASE_CSV_H
#define FLOTSAM_BASE_CSV_H

#include "base/csv_records.h"
#include "base/error.h"

#include <stdio.h>

/* Initialise to {0}, and release with csv_clear, even after a failure. */
typedef struct {
    int column_count, row_count; /* each at least 1 */
    char **names;    /* [column_count]: "" for a column without one; "1", "2", ... if there is no header */
    double *values;  /* [row_count][column_count]: NaN where a cell is not a finite number */
    CsvRecord *rows; /* [row_count]: each row's line, and its cells' text, which `records` owns */
    CsvRecords records;
} CsvTable;

/* Reads the rest of the file. `name` is what messages call it. */
bool csv_read(CsvTable *table, FILE *file, const char *name, Error *error);
void csv_clear(CsvTable *table);

/* Whether a file that starts with these bytes is text, or is a workbook, which csv_read refuses by name. */
bool csv_recognises(const char *start, size_t size);

#endif
