/* A run's series in bounded memory. Once there are too many steps, neighbours are merged into spans that keep
 * their first, least and greatest values, so that no peak is lost. */
#ifndef FLOTSAM_PLOT_SERIES_ENVELOPE_H
#define FLOTSAM_PLOT_SERIES_ENVELOPE_H

#include "plot/curves.h"
#include "post/row.h"

typedef struct {
    double first;
    double least[2], greatest[2]; /* each a time and a value */
} EnvelopeBin;

/* Start from {0}. */
typedef struct {
    Row last;           /* with the columns' names */
    EnvelopeBin *spans; /* [span_count][columns] */
    int span_count;
    long rows, rows_per_span;
} SeriesEnvelope;

/* A frame with no series adds nothing. */
bool series_envelope_add(SeriesEnvelope *history, const Frame *frame, Error *error);
void series_envelope_clear(SeriesEnvelope *history);

/* Adds the column against time, with its index as the tag. */
void series_envelope_curve(const SeriesEnvelope *history, int column, Curves *curves);
/* Adds one column against another up to a time; nothing, if either is absent. */
void series_envelope_path(const SeriesEnvelope *history, const char *across, const char *up, double until,
                          Curves *curves);
/* The columns that say most about the run: where bodies go, else the loads on them, else the energy. */
Words series_envelope_highlights(const SeriesEnvelope *history);

#endif
