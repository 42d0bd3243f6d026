/* The stored run: a frame for each step, thinned by `[output] every`, with checkpoints among them.
 *
 * A checkpoint is the whole working frame of a step after which the stages start `afresh`, so a run that is
 * resumed from it repeats the unbroken one bit for bit. It rides in a stored frame as resume.* arrays. */
#ifndef FLOTSAM_COUPLE_RECORD_H
#define FLOTSAM_COUPLE_RECORD_H

#include "base/output.h"
#include "domain/domain.h"

enum { CHECKPOINT_STEPS = 200 };

/* A frame that a resumed file has already, after its checkpoint. */
typedef struct {
    double time;
    long end; /* its last byte, plus one */
    bool whole;
} Kept;

/* Start from {0}. */
typedef struct {
    Output output;
    Frame held;        /* the last step, whole, if it is not yet written */
    Frame checkpoint;  /* if one is not yet written */
    int stored, steps; /* since a checkpoint was written */
    bool begun;
    Kept *kept; /* these steps are made again but not written, for as long as their times agree */
    int kept_count, kept_used;
    long kept_end;
} Record;

/* Whether a run has reached its end, but for rounding. */
static inline bool time_is_over(const TimeSection *section, double time)
{
    return time >= section->end * (1 - 1e-13);
}

bool record_open(Record *record, const char *path, Error *error);
/* Opens a stored run to add to it, and puts its last checkpoint in `frame`, which stays empty if the file has
 * no whole frame. Refuses a run of another case. A steady run is made again. */
bool record_resume(Record *record, const char *path, const Case *setup, Frame *frame, Error *error);

/* Takes an accepted step. */
bool record_step(Record *record, const Domain *domain, const Frame *frame, int passes, Error *error);
/* Writes the last step whole, also after a failure. False if !ok or if that fails. */
bool record_close(Record *record, bool ok, Error *error);

#endif
