#include "couple/record.h"

#include "base/memory.h"
#include "base/profile.h"
#include "couple/interrupt.h"
#include "couple/series.h"
#include "frame/stream.h"

#include <errno.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

static const char PREFIX[] = "resume.";
/* A checkpoint is several times a stored frame, so it waits for this many of those, or of steps. */
enum { SPACING_STORED = 10, SPACING_STEPS = 500 };

static bool begins(const char *name, const char *prefix)
{
    return strncmp(name, prefix, strlen(prefix)) == 0;
}

/* Whether an array serves only to make later passes and steps. */
static bool is_working(const char *name)
{
    static const char *const prefixes[] = {"couple.", "remap.", "system.", "time.", "solver."};
    static const char *const names[] = {"pass",           "retry",        "afresh",
                                        "newton",         "continuation", "body.response",
                                        "body.stiffness", "surface.rate", "volume"};
    const char *suffix = strrchr(name, '.');
    bool working = suffix && (strcmp(suffix, ".past") == 0 || strcmp(suffix, ".modes") == 0);
    for (int k = 0; k < COUNT_OF(prefixes); k++)
        working |= begins(name, prefixes[k]);
    for (int k = 0; k < COUNT_OF(names); k++)
        working |= strcmp(name, names[k]) == 0;
    return working;
}

static bool lock(FILE *file, const char *name, Error *error)
{
    if (flock(fileno(file), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return fail_input(
            error, "%s is being written by another run; wait for that to end, or name another file", name);
    return true;
}

/* The file that this run will replace must not be another's, still going. */
bool record_open(Record *record, const char *path, Error *error)
{
    if (!output_open(&record->output, path, true, error))
        return false;
    if (!record->output.draft)
        return true;
    FILE *older = fopen(path, "rbe");
    const bool ok = (!older || lock(older, path, error)) && lock(record->output.file, path, error);
    if (older)
        fclose(older);
    return ok;
}

static void take_checkpoint(const Frame *stored, Frame *frame)
{
    frame_clear(frame);
    for (const Array *array = stored->arrays; array < stored->arrays + stored->count; array++)
        if (begins(array->name, PREFIX))
            frame_put(frame, array->name + strlen(PREFIX), array->type, array->extent, array->data);
}

static bool check_case(const char *path, const Frame *frame, const Case *setup, Error *error)
{
    const char *text = frame_text(frame, "case", NULL);
    Case *before = text ? case_parse(text, error) : NULL;
    if (!before)
        return fail_input(error, "%s is not a run that couple stored, so it cannot be resumed", path);
    char *differences = case_differences(before, setup);
    if (differences)
        note_input(error,
                   "%s is a run of another case: %s. Only time.end and output.every may change; leave out "
                   "--resume to start anew",
                   path, differences);
    const bool same = !differences;
    free(differences);
    case_free(before);
    return same;
}

/* A file with no whole frame passes. */
static bool check_file(const char *path, const Case *setup, Error *error)
{
    Reader reader;
    Frame first = {0};
    const ReadResult result =
        reader_open(&reader, path, error) ? reader_next(&reader, &first, error) : READ_END;
    const bool ok = result == READ_FRAME ? check_case(path, &first, setup, error) : result != READ_BAD;
    frame_clear(&first);
    reader_close(&reader);
    return ok;
}

/* Lists every whole frame, and then drops those up to the last checkpoint's step. */
static bool scan(Record *record, Reader *reader, Frame *frame, Error *error)
{
    Frame stored = {0};
    ReadResult result;
    while ((result = reader_next(reader, &stored, error)) == READ_FRAME) {
        if (record->kept_count % 1024 == 0)
            record->kept = RESIZE(Kept, record->kept, record->kept_count + 1024);
        record->kept[record->kept_count++] =
            (Kept){frame_real(&stored, "time", 0), reader->offset, frame_find(&stored, "mesh.nodes") != NULL};
        if (frame_find(&stored, "resume.case"))
            take_checkpoint(&stored, frame);
    }
    frame_clear(&stored);
    while (record->kept_used < record->kept_count &&
           record->kept[record->kept_used].time <= frame_real(frame, "time", 0))
        record->kept_end = record->kept[record->kept_used++].end;
    return result != READ_BAD ||
           fail_within(error, "cannot resume; to carry on from before the damage, cut the file to %ld bytes",
                       reader->offset);
}

bool record_resume(Record *record, const char *path, const Case *setup, Frame *frame, Error *error)
{
    if (!check_file(path, setup, error))
        return false;
    if (setup->time.steady)
        return record_open(record, path, error);
    FILE *file = fopen(path, "r+be");
    if (!file)
        return errno == ENOENT ? record_open(record, path, error)
                               : fail_input(error, "cannot resume %s: %s", path, strerror(errno));
    record->output = (Output){.file = file, .name = path};
    Reader reader = {.file = file, .name = path};
    if (!lock(file, path, error) || !scan(record, &reader, frame, error))
        return false;
    if (reader.frames && !frame->count)
        return fail_input(error, "%s holds no checkpoint, so it is not a run that couple stored", path);
    const double reached = reader.frames ? record->kept[record->kept_count - 1].time : 0;
    if (reached > setup->time.end * (1 + 1e-12))
        return fail_input(error, "%s already reaches t = %g, beyond the case's end of %g; raise time.end",
                          path, reached, setup->time.end);
    record->begun = reader.frames > 0;
    record->kept = record->kept ? record->kept : NEW(Kept, 1);
    return true;
}

/* Whether the file has this step already. At the first that it has not, the rest of it is cut off. */
static bool skip(Record *record, double time, bool whole, bool *skipped, Error *error)
{
    const Kept *next =
        record->kept && record->kept_used < record->kept_count ? &record->kept[record->kept_used] : NULL;
    *skipped = next && next->time == time && (next->whole || !whole);
    if (*skipped) {
        record->kept_end = next->end;
        record->kept_used++;
    } else if (record->kept) {
        free(record->kept);
        record->kept = NULL;
        if (fseek(record->output.file, record->kept_end, SEEK_SET) != 0 ||
            ftruncate(fileno(record->output.file), record->kept_end) != 0)
            return fail_compute(error, "cannot write %s: %s", record->output.name, strerror(errno));
    }
    return true;
}

static void add_checkpoint(Record *record)
{
    const Frame *checkpoint = &record->checkpoint;
    for (const Array *array = checkpoint->arrays; array < checkpoint->arrays + checkpoint->count; array++) {
        char name[sizeof PREFIX + ARRAY_NAME_SIZE];
        snprintf(name, sizeof name, "%s%s", PREFIX, array->name);
        frame_put(&record->held, name, array->type, array->extent, array->data);
    }
    frame_clear(&record->checkpoint);
    record->stored = record->steps = 0;
}

/* The row's arrays come first in the held frame. */
static bool write_held(Record *record, bool whole, bool last, Error *error)
{
    enum { ROW_ARRAYS = 4 };
    bool skipped = false, ok = skip(record, frame_real(&record->held, "time", 0), last, &skipped, error);
    record->steps++;
    record->stored += whole;
    if (whole && !skipped && record->checkpoint.count &&
        (last || !record->begun || record->stored >= SPACING_STORED || record->steps >= SPACING_STEPS))
        add_checkpoint(record);
    const Frame part = {record->held.arrays, whole ? record->held.count : ROW_ARRAYS};
    ok = ok && (skipped || frame_write(&part, record->output.file, record->output.name, error));
    frame_clear(&record->held);
    record->begun = true;
    return ok;
}

static bool take_step(Record *record, const Domain *domain, const Frame *frame, int passes, Error *error)
{
    const int step = frame_integer(frame, "step", 0);
    Frame row = {0};
    if (!series_measure(domain, frame, passes, &row, error) ||
        (record->held.count && !write_held(record, false, false, error))) {
        frame_clear(&row);
        return false;
    }
    record->held = row;
    for (const Array *array = frame->arrays; array < frame->arrays + frame->count; array++)
        if (!is_working(array->name))
            frame_put(&record->held, array->name, array->type, array->extent, array->data);
    if (step % CHECKPOINT_STEPS == 0)
        frame_copy(&record->checkpoint, frame);
    const bool last = time_is_over(&domain->setup->time, frame_real(frame, "time", 0));
    return (step % domain->setup->output_every && !last ? true : write_held(record, true, last, error)) &&
           (!step || output_keep(&record->output, error));
}

bool record_step(Record *record, const Domain *domain, const Frame *frame, int passes, Error *error)
{
    profile_enter("output");
    interrupt_defer(true);
    const bool ok = take_step(record, domain, frame, passes, error);
    interrupt_defer(false);
    profile_leave();
    return ok;
}

bool record_close(Record *record, bool ok, Error *error)
{
    Error unused;
    bool skipped;
    /* A resumed run that stops among the file's own steps leaves them. */
    if (record->held.count && (ok || !record->kept))
        ok = write_held(record, true, true, ok ? error : &unused) && ok;
    ok = ok && skip(record, -1, false, &skipped, error);
    ok = output_close(&record->output, ok, error);
    frame_clear(&record->held);
    frame_clear(&record->checkpoint);
    free(record->kept);
    *record = (Record){0};
    return ok;
}
