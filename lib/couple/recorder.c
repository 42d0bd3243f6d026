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

/* A checkpoint is several times a stored frame, so it waits for this many of those, or of steps. */
enum { SPACING_STORED = 10, SPACING_STEPS = 500 };

static bool lock(FILE *file, const char *name, Error *error)
{
    if (flock(fileno(file), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return fail_input(
            error, "%s is being written by another run; wait for that to end, or name another file", name);
    return true;
}

/* The file that this run will replace must not be another's, still going. */
bool recorder_open(Recorder *record, const char *path, Error *error)
{
    if (!output_open(&record->output, path, true, error))
        return false;
    if (!record->output.temporary_path)
        return true;
    FILE *older = fopen(path, "rbe");
    const bool ok = (!older || lock(older, path, error)) && lock(record->output.file, path, error);
    if (older)
        fclose(older);
    return ok;
}

bool recorder_resume(Recorder *record, const char *path, const Case *setup, Frame *frame, Error *error)
{
    if (!resume_check_case(path, setup, error))
        return false;
    if (setup->time.steady)
        return recorder_open(record, path, error);
    FILE *file = fopen(path, "r+be");
    if (!file)
        return errno == ENOENT ? recorder_open(record, path, error)
                               : fail_input(error, "cannot resume %s: %s", path, strerror(errno));
    record->output = (Output){.file = file, .name = path};
    if (!lock(file, path, error) || !resume_scan(&record->resume, &record->output, setup, frame, error))
        return false;
    record->begun = record->resume.count > 0;
    return true;
}

static void add_checkpoint(Recorder *record)
{
    const Frame *checkpoint = &record->checkpoint;
    for (const Array *array = checkpoint->arrays; array < checkpoint->arrays + checkpoint->count; array++) {
        char name[sizeof FRAME_RESUME_PREFIX + ARRAY_NAME_SIZE];
        snprintf(name, sizeof name, "%s%s", FRAME_RESUME_PREFIX, array->name);
        frame_put(&record->held, name, array->type, array->extent, array->data);
    }
    frame_clear(&record->checkpoint);
    record->stored = record->steps = 0;
}

/* The row's arrays come first in the held frame. */
static bool write_held(Recorder *record, bool whole, bool last, Error *error)
{
    bool skipped = false, ok = resume_skip(&record->resume, &record->output,
                                           frame_real(&record->held, FRAME_TIME, 0), last, &skipped, error);
    record->steps++;
    record->stored += whole;
    if (whole && !skipped && record->checkpoint.count &&
        (last || !record->begun || record->stored >= SPACING_STORED || record->steps >= SPACING_STEPS))
        add_checkpoint(record);
    const Frame part = {record->held.arrays, whole ? record->held.count : SERIES_ARRAYS};
    ok = ok && (skipped || frame_write(&part, record->output.file, record->output.name, error));
    frame_clear(&record->held);
    record->begun = true;
    return ok;
}

static bool take_step(Recorder *record, const Domain *domain, const Frame *frame, int passes, Error *error)
{
    const int step = frame_integer(frame, FRAME_STEP, 0);
    Frame row = {0};
    if (!series_measure(domain, frame, passes, &row, error) ||
        (record->held.count && !write_held(record, false, false, error))) {
        frame_clear(&row);
        return false;
    }
    record->held = row;
    for (const Array *array = frame->arrays; array < frame->arrays + frame->count; array++)
        if (array_is_stored(array->name))
            frame_put(&record->held, array->name, array->type, array->extent, array->data);
    if (step % CHECKPOINT_STEPS == 0)
        frame_copy(&record->checkpoint, frame);
    const bool last = time_is_over(&domain->setup->time, frame_real(frame, FRAME_TIME, 0));
    const bool due = last || step % domain->setup->output_every == 0;
    return (!due || write_held(record, true, last, error)) &&
           (!step || output_commit(&record->output, error));
}

bool recorder_add_step(Recorder *record, const Domain *domain, const Frame *frame, int passes, Error *error)
{
    profile_enter("output");
    interrupt_defer(true);
    const bool ok = take_step(record, domain, frame, passes, error);
    interrupt_defer(false);
    profile_leave();
    return ok;
}

bool recorder_close(Recorder *record, bool ok, Error *error)
{
    Error unused;
    /* A resumed run that stops among the file's own steps leaves them. */
    if (record->held.count && (ok || !record->resume.following))
        ok = write_held(record, true, true, ok ? error : &unused) && ok;
    ok = ok && resume_cut(&record->resume, &record->output, error);
    ok = output_close(&record->output, ok, error);
    frame_clear(&record->held);
    frame_clear(&record->checkpoint);
    free(record->resume.frames);
    *record = (Recorder){0};
    return ok;
}
