/* The run's length is not known in advance, so more frames are bookmarked than are wanted, and every other
 * bookmark is dropped whenever the list is full. The final choice is made at the end of the run. */
#include "plot/frame_sequence.h"

#include "base/memory.h"
#include "frame/arrays.h"
#include "plot/surface_heights.h"

#include <errno.h>
#include <math.h>
#include <string.h>

/* Up to this many frames are bookmarked for each one wanted, so that those chosen are almost evenly spaced in
 * time. */
enum { CANDIDATES = 8 };

/* Bookmarks the frame that was just read. `offset` is where it began, or negative if the input is a pipe. */
static bool add_bookmark(FrameSequence *sequence, long offset, Error *error)
{
    if (offset < 0) {
        if (!sequence->spool && !(sequence->spool = tmpfile()))
            return fail_as(error, FAILURE_SYSTEM, "cannot make a temporary file: %s; give the run as a file",
                           strerror(errno));
        offset = ftell(sequence->spool);
        frame_remove(&sequence->run.frame, FRAME_REMAP_PREFIX);
        if (!frame_write(&sequence->run.frame, sequence->spool, "a temporary file", error))
            return false;
    }
    sequence->bookmarks[sequence->count++] =
        (Bookmark){frame_real(&sequence->run.frame, FRAME_TIME, 0), offset};
    return true;
}

/* Keeps the bookmarks nearest to evenly spaced times before the selected frame, and ends the list with one
 * for that frame. */
static void choose_bookmarks(FrameSequence *sequence, int most)
{
    const double end = frame_real(&sequence->selected, FRAME_TIME, 0);
    while (sequence->count > 0 && sequence->bookmarks[sequence->count - 1].time >= end)
        sequence->count--;
    if (sequence->count >= most) {
        const double start = sequence->bookmarks[0].time;
        int kept = 1;
        for (int k = 1, at = 0; k < most - 1; k++) {
            const double wanted = start + (end - start) * k / (most - 1);
            while (at + 1 < sequence->count &&
                   sequence->bookmarks[at + 1].time + sequence->bookmarks[at].time < 2 * wanted)
                at++;
            if (sequence->bookmarks[at].time > sequence->bookmarks[kept - 1].time)
                sequence->bookmarks[kept++] = sequence->bookmarks[at];
        }
        sequence->count = kept;
    }
    sequence->bookmarks[sequence->count++] = (Bookmark){end, -1};
}

bool frame_sequence_read(FrameSequence *sequence, const char *path, double time, int most, Error *error)
{
    Run *run = &sequence->run;
    run->takes_mesh = true;
    sequence->bookmarks = NEW(Bookmark, CANDIDATES * most + 1);
    if (!run_open(run, path, error))
        return false;
    long stored = 0, stride = 1;
    for (long offset = ftell(run->reader.file); run_next(run); offset = ftell(run->reader.file)) {
        if (!series_envelope_add(&sequence->series, &run->frame, error) ||
            !surface_heights_add(&sequence->heights, &run->frame, error))
            return fail_within(error, "%s", run->reader.name);
        if (!frame_is_stored(&run->frame))
            continue;
        if (sequence->count == CANDIDATES * most) {
            sequence->count /= 2;
            stride *= 2;
            for (long i = 0; i < sequence->count; i++)
                sequence->bookmarks[i] = sequence->bookmarks[2 * i];
        }
        if (most > 1 && frame_real(&run->frame, FRAME_TIME, 0) < time && stored++ % stride == 0 &&
            !add_bookmark(sequence, offset, error))
            return false;
        selection_offer((Selection){false, time}, &run->frame, &sequence->selected);
    }
    choose_bookmarks(sequence, most);
    return run->reader.frames > 0;
}

bool frame_sequence_load(FrameSequence *sequence, int index, Snapshot *snapshot, Error *error)
{
    const char *name = sequence->run.reader.name;
    const Frame *frame = &sequence->selected;
    if (index < sequence->count - 1) {
        Reader reader = {.file = sequence->spool ? sequence->spool : sequence->run.reader.file, .name = name};
        if (fseek(reader.file, sequence->bookmarks[index].offset, SEEK_SET) != 0 ||
            reader_next(&reader, &sequence->loaded, error) != READ_FRAME)
            return fail_input(error, "%s changed while it was read; try again", name);
        frame = &sequence->loaded;
    }
    return run_require_stored(&sequence->run, frame->count > 0, error) &&
           (snapshot_load(snapshot, frame, error) || fail_within(error, "%s", name));
}

bool frame_sequence_close(FrameSequence *sequence, bool ok, Error *error)
{
    if (sequence->spool)
        fclose(sequence->spool);
    series_envelope_clear(&sequence->series);
    series_envelope_clear(&sequence->heights);
    frame_clear(&sequence->selected);
    frame_clear(&sequence->loaded);
    free(sequence->bookmarks);
    return run_close(&sequence->run, ok, error);
}
