/* Keeps a step whose fields are not due in memory until the next step arrives, so that the fields can still
 * be written if the run ends there. */
#include "couple/recorder.h"

#include "base/memory.h"
#include "base/profile.h"
#include "couple/interrupt.h"
#include "couple/series.h"
#include "couple/time_history.h"
#include "frame/arrays.h"
#include "frame/stream.h"

#include <errno.h>
#include <string.h>
#include <sys/file.h>

/* A checkpoint is several times the size of a stored frame. Apart from the first and the last, one is written
 * only after this many frames with fields, or this many steps. */
enum { CHECKPOINT_SPACING_STORED = 10, CHECKPOINT_SPACING_STEPS = 500 };

/* The Output's lock on its path keeps other runs out. This lock on the file itself tells post that the run is
 * still being written, and it also keeps out a run that reaches the file by a hard link. A file system may
 * lack it, provided that the path is locked. */
static bool lock_file(const Output *output, FILE *file, int kind, Error *error)
{
    if (flock(fileno(file), kind | LOCK_NB) == 0)
        return true;
    if (errno == EWOULDBLOCK)
        return fail_input(error, BEING_WRITTEN, output->name);
    return output->lock.path ||
           fail_as(error, FAILURE_SYSTEM, "cannot lock %s: %s; copy it to a folder that you can write to",
                   output->name, strerror(errno));
}

bool recorder_open(Recorder *recorder, const char *path, Error *error)
{
    if (!output_open(&recorder->output, path, true, error))
        return false;
    if (!recorder->output.target)
        return true;
    FILE *older = fopen(path, "rbe");
    const bool ok = (!older || lock_file(&recorder->output, older, LOCK_SH, error)) &&
                    lock_file(&recorder->output, recorder->output.file, LOCK_EX, error);
    if (older)
        fclose(older);
    return ok;
}

bool recorder_resume(Recorder *recorder, const char *path, const Case *setup, Frame *frame, Error *error)
{
    if (setup->time.steady)
        return recorder_open(recorder, path, error) && resume_check_case(path, setup, error);
    if (!output_reopen(&recorder->output, path, error) ||
        !lock_file(&recorder->output, recorder->output.file, LOCK_EX, error))
        return false;
    if (recorder->output.temporary_path)
        return true;
    if (!resume_check_case(path, setup, error) ||
        !resume_scan(&recorder->resume, &recorder->output, setup, frame, error))
        return false;
    recorder->has_frame = recorder->resume.count > 0;
    return true;
}

static void add_checkpoint(Recorder *recorder)
{
    const Frame *checkpoint = &recorder->checkpoint;
    for (const Array *array = checkpoint->arrays; array < checkpoint->arrays + checkpoint->count; array++) {
        char name[sizeof FRAME_RESUME_PREFIX + ARRAY_NAME_SIZE];
        snprintf(name, sizeof name, "%s%s", FRAME_RESUME_PREFIX, array->name);
        frame_put(&recorder->pending, name, array->type, array->extent, array->data);
    }
    frame_clear(&recorder->checkpoint);
    recorder->stored = recorder->steps = 0;
}

/* The series' arrays come first in the pending frame, so a frame without fields is its first SERIES_ARRAYS
 * arrays. A step that a resumed file already has is not written again. */
static bool write_pending(Recorder *recorder, bool with_fields, bool last, Error *error)
{
    bool skipped = false,
         ok = resume_skip(&recorder->resume, &recorder->output, frame_real(&recorder->pending, FRAME_TIME, 0),
                          last, &skipped, error);
    recorder->steps++;
    recorder->stored += with_fields;
    if (with_fields && !skipped && recorder->checkpoint.count &&
        (last || !recorder->has_frame || recorder->stored >= CHECKPOINT_SPACING_STORED ||
         recorder->steps >= CHECKPOINT_SPACING_STEPS))
        add_checkpoint(recorder);
    const Frame part = {recorder->pending.arrays, with_fields ? recorder->pending.count : SERIES_ARRAYS};
    ok = ok && (skipped || frame_write(&part, recorder->output.file, recorder->output.name, error));
    frame_clear(&recorder->pending);
    recorder->has_frame = true;
    return ok;
}

static bool store_step(Recorder *recorder, const Domain *domain, const Frame *frame, int passes, Error *error)
{
    const int step = frame_integer(frame, FRAME_STEP, 0);
    Frame row = {0};
    if (!series_measure(domain, frame, passes, &row, error) ||
        (recorder->pending.count && !write_pending(recorder, false, false, error))) {
        frame_clear(&row);
        return false;
    }
    frame_copy(&recorder->last_row, &row);
    recorder->pending = row;
    for (const Array *array = frame->arrays; array < frame->arrays + frame->count; array++)
        if (array_is_stored(array->name))
            frame_put(&recorder->pending, array->name, array->type, array->extent, array->data);
    if (step % CHECKPOINT_STEPS == 0)
        frame_copy(&recorder->checkpoint, frame);
    const bool last = time_is_over(&domain->setup->time, frame_real(frame, FRAME_TIME, 0));
    const bool due = last || step % domain->setup->output_every == 0;
    return (!due || write_pending(recorder, true, last, error)) &&
           (!step || output_commit(&recorder->output, error));
}

bool recorder_add_step(Recorder *recorder, const Domain *domain, const Frame *frame, int passes, Error *error)
{
    profile_enter("output");
    interrupt_defer(true);
    const bool ok = store_step(recorder, domain, frame, passes, error);
    interrupt_defer(false);
    profile_leave();
    return ok;
}

bool recorder_add_picture(Recorder *recorder, const Frame *frame, Error *error)
{
    Frame *row = &recorder->last_row;
    frame_put_real(row, FRAME_TIME, ++*frame_reals(row, FRAME_SERIES_VALUES, EXTENT(ANY_SIZE), NULL));
    frame_put_integer(row, FRAME_STEP, frame_integer(row, FRAME_STEP, 0) + 1);
    frame_copy(&recorder->pending, row);
    for (const Array *array = frame->arrays; array < frame->arrays + frame->count; array++)
        if (array_is_stored(array->name) && !frame_find(row, array->name))
            frame_put(&recorder->pending, array->name, array->type, array->extent, array->data);
    interrupt_defer(true);
    const bool ok = write_pending(recorder, true, true, error);
    interrupt_defer(false);
    return ok;
}

/* Nothing is added after a write that failed, since the file may end in part of a frame. */
static void write_stop_record(Recorder *recorder, const Error *cause)
{
    Frame *record = &recorder->last_row;
    if (!record->count || ferror(recorder->output.file))
        return;
    Error unused;
    frame_put_text(record, FRAME_STOP_MESSAGE, cause->message);
    frame_put_text(record, FRAME_STOP_CODE, failure_code(cause->failure));
    frame_write(record, recorder->output.file, recorder->output.name, &unused);
}

bool recorder_close(Recorder *recorder, bool ok, Error *error)
{
    Error unused;
    /* If a resumed run fails while it is repeating steps that the file already has, the file is left as it
     * is. */
    if (recorder->pending.count && (ok || !recorder->resume.replaying))
        ok = write_pending(recorder, true, true, ok ? error : &unused) && ok;
    if (!ok && !recorder->resume.replaying)
        write_stop_record(recorder, error);
    ok = ok && resume_truncate(&recorder->resume, &recorder->output, error);
    ok = output_close(&recorder->output, ok, error);
    frame_clear(&recorder->pending);
    frame_clear(&recorder->checkpoint);
    frame_clear(&recorder->last_row);
    free(recorder->resume.frames);
    *recorder = (Recorder){0};
    return ok;
}
