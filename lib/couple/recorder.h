/* The stored run: a frame for each step, thinned by `[output] every`, with checkpoints among them.
 *
 * A checkpoint is the whole working frame of a step after which the stages start `afresh`, so a run that is
 * resumed from it repeats the unbroken one bit for bit. It rides in a stored frame as resume.* arrays. */
#ifndef FLOTSAM_COUPLE_RECORDER_H
#define FLOTSAM_COUPLE_RECORDER_H

#include "couple/resume.h"
#include "domain/domain.h"

enum { CHECKPOINT_STEPS = 200 };

/* Start from {0}. */
typedef struct {
    Output output;
    Frame held;        /* the last step, whole, if it is not yet written */
    Frame checkpoint;  /* if one is not yet written */
    int stored, steps; /* since a checkpoint was written */
    bool begun;        /* the file has a frame */
    Resume resume;
} Recorder;

bool recorder_open(Recorder *recorder, const char *path, Error *error);
/* Opens a stored run to add to it, and puts its last checkpoint in `frame`, which stays empty if the file has
 * no whole frame. Refuses a run of another case. A steady run is made again. */
bool recorder_resume(Recorder *recorder, const char *path, const Case *setup, Frame *frame, Error *error);

/* Takes an accepted step. */
bool recorder_add_step(Recorder *recorder, const Domain *domain, const Frame *frame, int passes,
                       Error *error);
/* Writes the last step whole, also after a failure. False if !ok or if that fails. */
bool recorder_close(Recorder *recorder, bool ok, Error *error);

#endif
