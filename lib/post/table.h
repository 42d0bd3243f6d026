/* CSV with one header row (RFC 4180, with plain newlines). Each cell is put with its column's name, and the
 * header is written with the first row. */
#ifndef FLOTSAM_POST_TABLE_H
#define FLOTSAM_POST_TABLE_H

#include "base/output.h"
#include "base/text.h"
#include "post/words.h"

#define COLUMNS_CHANGE "the columns change part-way, as if different runs were joined; give one run"

/* Start from {0}. */
typedef struct {
    Output output;
    Text header;       /* as written; empty until a row has been */
    Text names, cells; /* of the row that is being put */
} Table;

/* Opens the destination that --output names. */
bool table_open(Table *table, const Arguments *arguments, Error *error);
/* As output_close. */
bool table_close(Table *table, bool ok, Error *error);

void table_number(Table *table, const char *name, double value);
/* The same, but NaN stands for no value, and gives an empty cell. */
void table_optional(Table *table, const char *name, double value);
/* `count` optional numbers, each named by one of the letters. */
void table_vector(Table *table, const char *letters, int count, const double *values);
void table_text(Table *table, const char *name, const char *text);
/* Fails if the row's columns are not the header's, or if it cannot be written. */
bool table_end_row(Table *table, Error *error);

/* Replaces `cells` with those of the next line of a table that is not blank. False at the end. */
bool table_read_row(FILE *file, Words *cells);

#endif
