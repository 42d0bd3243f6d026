/* Named numbers: a step of a run's series, or a line of a CSV table. */
#ifndef FLOTSAM_POST_ROW_H
#define FLOTSAM_POST_ROW_H

#include "post/run.h"
#include "post/words.h"

/* Start from {0}. It owns both. */
typedef struct {
    Words names;
    double *values; /* [names.count]; NaN for a cell that is empty or is not a number */
} Row;

bool frame_has_series(const Frame *frame);
/* A row that has columns already takes only a frame with the same. On failure it is left as it was. */
bool row_from_frame(Row *row, const Frame *frame, Error *error);
void row_clear(Row *row);
/* NaN if there is no such column. */
double row_value(const Row *row, const char *name);

/* The next row of a run or of a table. False at the end; a fault is the run's damage. */
bool run_next_row(Run *run, Row *row);

#endif
