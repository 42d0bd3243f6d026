/* Writes CSV with one header row (RFC 4180, but with plain newlines). Each value is added together
 * with its column's name, and the header is written when the first row ends. */
#ifndef FLOTSAM_POST_TABLE_H
#define FLOTSAM_POST_TABLE_H

#include "base/output.h"
#include "base/text.h"
#include "post/words.h"

/* The message for rows or frames whose columns differ from the first's. */
#define COLUMNS_CHANGE "the columns change part-way, as if different runs were joined; give one run"

/* Initialise to {0}. */
typedef struct {
    Output output;
    Text header;       /* the header that was written; empty until the first row ends */
    Text names, cells; /* the column names and the values of the current row */
} Table;

/* Opens the destination that --output names. */
bool table_open(Table *table, const Arguments *arguments, Error *error);
/* Frees the table and closes its output, as output_close does. */
bool table_close(Table *table, bool ok, Error *error);

/* These four add cells to the current row. */
void table_number(Table *table, const char *name, double value);
/* NaN stands for no value here, and gives an empty cell. */
void table_optional(Table *table, const char *name, double value);
/* Adds `count` numbers as table_optional does, each in a column named by one of the letters. */
void table_vector(Table *table, const char *letters, int count, const double *values);
void table_text(Table *table, const char *name, const char *text);
/* Writes the current row. Fails if its columns are not those of the header, or if it cannot be written. */
bool table_end_row(Table *table, Error *error);

#endif
