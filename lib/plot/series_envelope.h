/* Holds a run's series in bounded memory, for charts. When there are too many steps, consecutive steps are
 * merged into bins that keep their first, least and greatest values, so that no peak is lost. */
#ifndef FLOTSAM_PLOT_SERIES_ENVELOPE_H
#define FLOTSAM_PLOT_SERIES_ENVELOPE_H

#include "plot/curves.h"
#include "post/row.h"

typedef struct {
    double first;
    double least[2], greatest[2]; /* each is a time and a value */
} EnvelopeBin;

/* Initialise to {0}. The envelope owns its row and its bins. */
typedef struct {
    Row last;          /* the latest row, which also has the columns' names */
    EnvelopeBin *bins; /* [bin_count][columns] */
    int bin_count;
    long rows, rows_per_bin;
} SeriesEnvelope;

/* Adds the frame's row. A frame with no series adds nothing. */
bool series_envelope_add(SeriesEnvelope *series, const Frame *frame, Error *error);
void series_envelope_clear(SeriesEnvelope *series);

/* Appends the curve of a column against time, tagged with the column's index. */
void series_envelope_curve(const SeriesEnvelope *series, int column, Curves *curves);
/* Appends the curve of one column against another, up to the time `until`. Appends nothing if either column
 * is absent. */
void series_envelope_path(const SeriesEnvelope *series, const char *across, const char *up, double until,
                          Curves *curves);
/* The columns to chart by default: the bodies' coordinates that vary most; if none varies, their angles, then
 * the forces on them, and failing those the energy. The caller clears the list. */
Words series_envelope_highlights(const SeriesEnvelope *series);

#endif
