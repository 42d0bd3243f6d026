/* The kind of input is recognised from its first eight bytes. An incomplete last frame counts as damage
 * unless couple is still writing the file. */
#include "post/run.h"

#include "frame/arrays.h"
#include "meshing/meshing.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>

/* Binary data are left for the frame reader to refuse. */
static InputKind input_kind(const char *start, size_t size)
{
    if (memcmp(start, FRAME_MAGIC, size) == 0 || !csv_recognises(start, size))
        return INPUT_FRAMES;
    return memcmp(start, "$MeshFormat", size) == 0 || memcmp(start, "$Comments", size) == 0 ? INPUT_MESH
                                                                                            : INPUT_TABLE;
}

/* Sets run->kind. A pipe cannot seek, so there the bytes are pushed back with ungetc; both glibc and musl
 * allow eight. */
static bool identify_input(Run *run, Error *error)
{
    FILE *file = run->reader.file;
    char start[8];
    const size_t got = fread(start, 1, sizeof start, file);
    if (ferror(file))
        return fail_input(error, "cannot read %s: %s", run->reader.name, strerror(errno));
    if (!got)
        return fail_input(error, "%s is empty: the command that should write it has failed, or has not begun",
                          run->reader.name);
    run->kind = input_kind(start, got);
    if (fseek(file, -(long)got, SEEK_CUR) == 0)
        return true;
    for (size_t i = got; i > 0; i--)
        if (ungetc((unsigned char)start[i - 1], file) == EOF)
            return fail_input(error, "cannot look ahead in %s; save it as a file", run->reader.name);
    return true;
}

bool run_open(Run *run, const char *path, Error *error)
{
    run->path = path ? path : "-";
    return reader_open(&run->reader, path, error) && identify_input(run, error);
}

/* couple holds a lock on the file that it is writing. If it has finished since the last read, the lock is
 * gone, but the file has grown. */
static bool still_being_written(FILE *file)
{
    struct stat status;
    const int descriptor = fileno(file);
    if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    if (flock(descriptor, LOCK_SH | LOCK_NB) != 0)
        return errno == EWOULDBLOCK;
    flock(descriptor, LOCK_UN);
    return fstat(descriptor, &status) == 0 && status.st_size > ftell(file);
}

static bool read_mesh(Run *run)
{
    run->ended = true;
    if (!run->takes_mesh)
        return fail_input(&run->damage, "%s is a mesh, not a run; couple CASE --mesh FILE makes a run on it",
                          run->reader.name);
    run->reader.frames = meshing_read(NULL, run->path, &run->frame, &run->damage);
    return run->reader.frames > 0;
}

static bool read_frame(Run *run)
{
    Error error = {0};
    const ReadResult result = reader_next(&run->reader, &run->frame, &error);
    run->ended = result != READ_FRAME;
    if (result == READ_BAD ||
        (result == READ_CUT && !(run->reader.frames && still_being_written(run->reader.file))))
        run->damage = error;
    return !run->ended;
}

bool run_next(Run *run)
{
    while (!run->ended && (run->kind == INPUT_MESH ? read_mesh(run) : read_frame(run))) {
        frame_clear(&run->stop);
        if (!frame_find(&run->frame, FRAME_STOP_MESSAGE))
            return true;
        frame_copy(&run->stop, &run->frame);
        run->reader.frames--;
    }
    return false;
}

bool run_close(Run *run, bool ok, Error *error)
{
    const bool damaged = run->damage.status != STATUS_OK;
    if (damaged && (ok || !run->reader.frames))
        *error = run->damage;
    else if (damaged)
        error_prefix(error, "%s. Before that", run->damage.message);
    reader_close(&run->reader);
    frame_clear(&run->frame);
    frame_clear(&run->stop);
    csv_clear(&run->table);
    return ok && !damaged;
}

bool selection_parse(const Arguments *arguments, Selection *selection, Error *error)
{
    *selection = (Selection){arguments_count(arguments, "all") > 0, INFINITY};
    if (selection->all && arguments_value(arguments, "time"))
        return fail_input(error, "give --all or --time, not both");
    return arguments_number(arguments, "time", &selection->time, error);
}

bool frame_is_stored(const Frame *frame)
{
    return frame_find(frame, FRAME_MESH_NODES) != NULL;
}

void selection_offer(Selection selection, Frame *frame, Frame *best)
{
    if (best->count && fabs(frame_real(frame, FRAME_TIME, 0) - selection.time) >
                           fabs(frame_real(best, FRAME_TIME, 0) - selection.time))
        return;
    frame_clear(best);
    *best = *frame;
    *frame = (Frame){0};
}

bool run_next_selected(Run *run, Selection selection)
{
    Frame best = {0};
    while (!(selection.all && best.count) && run_next(run))
        if (frame_is_stored(&run->frame))
            selection_offer(selection, &run->frame, &best);
    frame_clear(&run->frame);
    run->frame = best;
    run->selected_count += best.count > 0;
    return best.count > 0;
}

bool run_require_stored(const Run *run, bool found, Error *error)
{
    return found || fail_input(error,
                               "%s has no frame with a mesh and fields; the case's [output] every sets how "
                               "often they are stored",
                               run->reader.name);
}
