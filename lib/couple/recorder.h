/* Writes the stored run. Every step has a frame with its row of the time series. The frame holds the fields
 * too if the step is the last, or its number is a multiple of `[output] every`.
 *
 * A checkpoint is the whole working frame of a step after which the stages drop their caches, so a run that
 * is resumed from it repeats the uninterrupted run bit for bit. The checkpoint is stored inside that step's
 * frame or a later one, as resume.* arrays.
 *
 * A run that fails ends with a stop record: a frame that repeats the last row, and says why the run stopped.
 * It is a frame of its own because the last step may already have gone down a pipe. */
#ifndef FLOTSAM_COUPLE_RECORDER_H
#define FLOTSAM_COUPLE_RECORDER_H

#include "couple/resume.h"
#include "domain/domain.h"

enum { CHECKPOINT_STEPS = 200 }; /* the steps between checkpoints */

/* Initialise it to {0}, and release it with recorder_close. */
typedef struct {
    Output output;
    Frame pending;     /* the latest step with its fields, if it has not been written yet */
    Frame checkpoint;  /* the latest checkpoint, if it has not been written yet */
    int stored, steps; /* the frames with fields, and all the steps, since a checkpoint was written */
    bool has_frame;    /* the file has at least one frame */
    Resume resume;
    Frame last_row; /* the latest step without its fields, for the stop record */
} Recorder;

/* Opens the output for a new run. A path of NULL or "-" means standard output. */
bool recorder_open(Recorder *recorder, const char *path, Error *error);
/* Opens a stored run to extend it, and puts its last checkpoint in `frame`, which stays empty if the file has
 * no complete frame. Refuses a run of another case. A steady run is solved again from the start. */
bool recorder_resume(Recorder *recorder, const char *path, const Case *setup, Frame *frame, Error *error);

/* Stores an accepted step, which took this many passes. */
bool recorder_add_step(Recorder *recorder, const Domain *domain, const Frame *frame, int passes,
                       Error *error);
/* Stores a frame that is no state of the run, such as a mode. It repeats the last row, one step and one unit
 * of time later. */
bool recorder_add_picture(Recorder *recorder, const Frame *frame, Error *error);
/* Writes the last step with its fields, even after a failure, and closes the output. If `ok` is false,
 * `error` goes into a stop record. Returns false if `ok` is false or the write fails. */
bool recorder_close(Recorder *recorder, bool ok, Error *error);

#endif
