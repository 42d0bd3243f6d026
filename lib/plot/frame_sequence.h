/* All that pictures need of a run, from one reading in bounded memory: its series, one chosen frame, and a
 * way back to frames at even times. Frames from a pipe wait in a temporary file. */
#ifndef FLOTSAM_PLOT_FRAME_SEQUENCE_H
#define FLOTSAM_PLOT_FRAME_SEQUENCE_H

#include "plot/series_envelope.h"
#include "post/snapshot.h"

typedef struct {
    double time;
    long offset; /* of the frame, in the run's file or the spool */
} Bookmark;

/* Start from {0}. */
typedef struct {
    Run run;
    SeriesEnvelope history;
    Frame still;     /* the stored frame nearest to the time asked for; empty if there is none */
    Frame shown;     /* the one that frame_sequence_show last read */
    Bookmark *marks; /* [count], in order of time */
    int count;
    FILE *spool; /* the marked frames of a pipe, or NULL */
} FrameSequence;

/* Marks up to `most` stored frames, from the first to the one nearest to `time`, which is INFINITY for the
 * last. A mesh is taken as a run of one frame. With no frame marked, the count is 1 and that is the still. */
bool frame_sequence_read(FrameSequence *film, const char *path, double time, int most, Error *error);
/* Loads one of the `count` frames. The last is the still. */
bool frame_sequence_show(FrameSequence *film, int index, Snapshot *snapshot, Error *error);
/* As run_close. */
bool frame_sequence_close(FrameSequence *film, bool ok, Error *error);

#endif
