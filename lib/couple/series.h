/* The row that `post series` prints for a step. */
#ifndef FLOTSAM_COUPLE_SERIES_H
#define FLOTSAM_COUPLE_SERIES_H

#include "domain/domain.h"

enum { SERIES_ARRAYS = 4 };

/* Puts those arrays, time, step, series.names and series.values, in `row`, for the state in `frame`. */
bool series_measure(const Domain *domain, const Frame *frame, int passes, Frame *row, Error *error);

#endif
