/* Gathers what pictures need from a run, in one reading and in bounded memory: its series, one selected
 * frame, and the file offsets of earlier frames at evenly spaced times. Frames from a pipe, which cannot be
 * read twice, are copied to a temporary file. */
#ifndef FLOTSAM_PLOT_FRAME_SEQUENCE_H
#define FLOTSAM_PLOT_FRAME_SEQUENCE_H

#include "plot/series_envelope.h"
#include "post/snapshot.h"

typedef struct {
    double time;
    long offset; /* where the frame starts, in the run's file or in the spool */
} Bookmark;

/* Initialise to {0}. The sequence owns all its members. */
typedef struct {
    Run run;
    SeriesEnvelope series;
    SeriesEnvelope heights; /* of the free surface in each stored frame, as surface_heights_add gives them */
    Frame selected;         /* the stored frame nearest to the time asked for; empty if there is none */
    Frame loaded;           /* the earlier frame that frame_sequence_load last read */
    Bookmark *bookmarks;    /* [count], in order of time */
    int count;
    FILE *spool; /* the temporary file that holds frames from a pipe, or NULL */
} FrameSequence;

/* Reads the run, and bookmarks up to `most` stored frames, from the first to the selected one. That is the
 * one nearest to `time`, which is INFINITY for the last. The count is always at least 1. A Gmsh mesh is read
 * as a run of one frame. */
bool frame_sequence_read(FrameSequence *sequence, const char *path, double time, int most, Error *error);
/* Loads frame `index` of the `count` into the snapshot. The last is the selected frame. */
bool frame_sequence_load(FrameSequence *sequence, int index, Snapshot *snapshot, Error *error);
/* Frees the sequence and closes its run, as run_close does. */
bool frame_sequence_close(FrameSequence *sequence, bool ok, Error *error);

#endif
