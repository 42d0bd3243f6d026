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
bool recorder_open(Recorder *recorder, const char *path, Error *error)
{
    if (!output_open(&recorder->output, path, true, error))
        return false;
    if (!recorder->output.temporary_path)
        return true;
    FILE *older = fopen(path, "rbe");
    const bool ok = (!older || lock(older, path, error)) && lock(recorder->output.file, path, error);
    if (older)
        fclose(older);
    return ok;
}

bool recorder_resume(Recorder *recorder, const char *path, const Case *setup, Frame *frame, Error *error)
{
    if (!resume_check_case(path, setup, error))
        return false;
    if (setup->time.steady)
        return recorder_open(recorder, path, error);
    FILE *file = fopen(path, "r+be");
    if (!file)
        return errno == ENOENT ? recorder_open(recorder, path, error)
                               : fail_input(error, "cannot resume %s: %s", path, strerror(errno));
    recorder->output = (Output){.file = file, .name = path};
    if (!lock(file, path, error) || !resume_scan(&recorder->resume, &recorder->output, setup, frame, error))
        return false;
    recorder->begun = recorder->resume.count > 0;
    return true;
}

static void add_checkpoint(Recorder *recorder)
{
    const Frame *checkpoint = &recorder->checkpoint;
    for (const Array *array = checkpoint->arrays; array < checkpoint->arrays + checkpoint->count; array++) {
        char name[sizeof FRAME_RESUME_PREFIX + ARRAY_NAME_SIZE];
        snprintf(name, sizeof name, "%s%s", FRAME_RESUME_PREFIX, array->name);
        frame_put(&recorder->held, name, array->type, array->extent, array->data);
    }
    frame_clear(&recorder->checkpoint);
    recorder->stored = recorder->steps = 0;
}

/* The row's arrays come first in the held frame. */
static bool write_held(Recorder *recorder, bool whole, bool last, Error *error)
{
    bool skipped = false, ok = resume_skip(&recorder->resume, &recorder->output,
                                           frame_real(&recorder->held, FRAME_TIME, 0), last, &skipped, error);
    recorder->steps++;
    recorder->stored += whole;
    if (whole && !skipped && recorder->checkpoint.count &&
        (last || !recorder->begun || recorder->stored >= SPACING_STORED || recorder->steps >= SPACING_STEPS))
        add_checkpoint(recorder);
    const Frame part = {recorder->held.arrays, whole ? recorder->held.count : SERIES_ARRAYS};
    ok = ok && (skipped || frame_write(&part, recorder->output.file, recorder->output.name, error));
    frame_clear(&recorder->held);
    recorder->begun = true;
    return ok;
}

static bool take_step(Recorder *recorder, const Domain *domain, const Frame *frame, int passes, Error *error)
{
    const int step = frame_integer(frame, FRAME_STEP, 0);
    Frame row = {0};
    if (!series_measure(domain, frame, passes, &row, error) ||
        (recorder->held.count && !write_held(recorder, false, false, error))) {
        frame_clear(&row);
        return false;
    }
    recorder->held = row;
    for (const Array *array = frame->arrays; array < frame->arrays + frame->count; array++)
        if (array_is_stored(array->name))
            frame_put(&recorder->held, array->name, array->type, array->extent, array->data);
    if (step % CHECKPOINT_STEPS == 0)
        frame_copy(&recorder->checkpoint, frame);
    const bool last = time_is_over(&domain->setup->time, frame_real(frame, FRAME_TIME, 0));
    const bool due = last || step % domain->setup->output_every == 0;
    return (!due || write_held(recorder, true, last, error)) &&
           (!step || output_commit(&recorder->output, error));
}

bool recorder_add_step(Recorder *recorder, const Domain *domain, const Frame *frame, int passes, Error *error)
{
    profile_enter("output");
    interrupt_defer(true);
    const bool ok = take_step(recorder, domain, frame, passes, error);
    interrupt_defer(false);
    profile_leave();
    return ok;
}

bool recorder_close(Recorder *recorder, bool ok, Error *error)
{
    Error unused;
    /* A resumed run that stops among the file's own steps leaves them. */
    if (recorder->held.count && (ok || !recorder->resume.following))
        ok = write_held(recorder, true, true, ok ? error : &unused) && ok;
    ok = ok && resume_cut(&recorder->resume, &recorder->output, error);
    ok = output_close(&recorder->output, ok, error);
    frame_clear(&recorder->held);
    frame_clear(&recorder->checkpoint);
    free(recorder->resume.frames);
    *recorder = (Recorder){0};
    return ok;
}
