#include "plot/frame_sequence.h"

#include "base/memory.h"
#include "frame/arrays.h"

#include <errno.h>
#include <math.h>
#include <string.h>

/* So many frames are marked for each one wanted, so that those chosen are nearly even in time. */
enum { CANDIDATES = 8 };

/* `offset` is where the run's latest frame began, or negative in a pipe. */
static bool add_mark(FrameSequence *film, long offset, Error *error)
{
    if (offset < 0) {
        if (!film->spool && !(film->spool = tmpfile()))
            return fail_as(error, FAILURE_SYSTEM, "cannot make a temporary file: %s; give the run as a file",
                           strerror(errno));
        offset = ftell(film->spool);
        frame_remove(&film->run.frame, FRAME_REMAP_PREFIX);
        if (!frame_write(&film->run.frame, film->spool, "a temporary file", error))
            return false;
    }
    film->marks[film->count++] = (Bookmark){frame_real(&film->run.frame, FRAME_TIME, 0), offset};
    return true;
}

/* Keeps the marks nearest to even times before the still's, and ends with one for the still itself. */
static void choose_marks(FrameSequence *film, int most)
{
    const double end = frame_real(&film->still, FRAME_TIME, 0);
    while (film->count > 0 && film->marks[film->count - 1].time >= end)
        film->count--;
    if (film->count >= most) {
        const double start = film->marks[0].time;
        int kept = 1;
        for (int k = 1, at = 0; k < most - 1; k++) {
            const double wanted = start + (end - start) * k / (most - 1);
            while (at + 1 < film->count && film->marks[at + 1].time + film->marks[at].time < 2 * wanted)
                at++;
            if (film->marks[at].time > film->marks[kept - 1].time)
                film->marks[kept++] = film->marks[at];
        }
        film->count = kept;
    }
    film->marks[film->count++] = (Bookmark){end, -1};
}

bool frame_sequence_read(FrameSequence *film, const char *path, double time, int most, Error *error)
{
    Run *run = &film->run;
    run->takes_mesh = true;
    film->marks = NEW(Bookmark, CANDIDATES * most + 1);
    if (!run_open(run, path, error))
        return false;
    long stored = 0, stride = 1;
    for (long offset = ftell(run->reader.file); run_next(run); offset = ftell(run->reader.file)) {
        if (!series_envelope_add(&film->history, &run->frame, error))
            return fail_within(error, "%s", run->reader.name);
        if (!frame_is_stored(&run->frame))
            continue;
        if (film->count == CANDIDATES * most) {
            film->count /= 2;
            stride *= 2;
            for (long i = 0; i < film->count; i++)
                film->marks[i] = film->marks[2 * i];
        }
        if (most > 1 && frame_real(&run->frame, FRAME_TIME, 0) < time && stored++ % stride == 0 &&
            !add_mark(film, offset, error))
            return false;
        selection_offer((Selection){false, time}, &run->frame, &film->still);
    }
    choose_marks(film, most);
    return run->reader.frames > 0;
}

bool frame_sequence_show(FrameSequence *film, int index, Snapshot *snapshot, Error *error)
{
    const char *name = film->run.reader.name;
    const Frame *frame = &film->still;
    if (index < film->count - 1) {
        Reader reader = {.file = film->spool ? film->spool : film->run.reader.file, .name = name};
        if (fseek(reader.file, film->marks[index].offset, SEEK_SET) != 0 ||
            reader_next(&reader, &film->shown, error) != READ_FRAME)
            return fail_input(error, "%s changed while it was read; try again", name);
        frame = &film->shown;
    }
    return run_require_stored(&film->run, frame->count > 0, error) &&
           (snapshot_load(snapshot, frame, error) || fail_within(error, "%s", name));
}

bool frame_sequence_close(FrameSequence *film, bool ok, Error *error)
{
    if (film->spool)
        fclose(film->spool);
    series_envelope_clear(&film->history);
    frame_clear(&film->still);
    frame_clear(&film->shown);
    free(film->marks);
    return run_close(&film->run, ok, error);
}
