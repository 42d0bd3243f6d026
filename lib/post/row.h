/* A row of named numbers: one step of a run's time series, or one line of a CSV table. Also reads such rows
 * from post's input. */
#ifndef FLOTSAM_POST_ROW_H
#define FLOTSAM_POST_ROW_H

#include "post/run.h"
#include "post/words.h"

/* Initialise to {0}. A row owns its names and its values. */
typedef struct {
    Words names;
    double *values; /* [names.count]; NaN for a cell that is empty or is not a number */
} Row;

bool frame_has_series(const Frame *frame);
/* Loads the frame's series. If the row already has columns, the frame must have the same ones. On failure the
 * row is unchanged. */
bool row_from_frame(Row *row, const Frame *frame, Error *error);
void row_clear(Row *row);
/* Returns NaN if there is no such column. */
double row_value(const Row *row, const char *name);

/* Reads the next row of a run or of a CSV table. Returns false at the end of the input, and also at a faulty
 * row, which is recorded in run->damage. */
bool run_next_row(Run *run, Row *row);

#endif
