/* Wraps the pipeline's two non-blocking ends in stdio streams, with fopencookie, so that frame/stream.h can
 * write and read them. Whenever a write would block, the output that is ready is read into a buffer. */
#include "couple/pipeline.h"

#include "base/memory.h"
#include "base/profile.h"
#include "base/zero_copy.h"
#include "couple/child_processes.h"
#include "couple/interrupt.h"
#include "frame/stream.h"

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

/* How long the pipeline may be silent before a warning, and how long the stages have to exit once their input
 * has ended. */
static const double SILENCE_SECONDS = 10, EXIT_SECONDS = 60;
enum { POLL_MS = 100, BLOCK = 1 << 16 };

struct Pipeline {
    ChildProcesses children;
    FILE *head;
    Reader tail;
    char *early; /* output that arrived while the frame was still being written */
    size_t early_size, early_capacity, early_used;
    double began, longest; /* when the current exchange began, and the longest exchange so far, in seconds */
    bool warned;
    char buffer[4 * BLOCK]; /* stdio's buffer for the tail; every read from a custom stream goes through it */
};

static void warn_if_silent(Pipeline *pipeline)
{
    const double silence = profile_clock() - pipeline->began;
    if (pipeline->warned || silence < fmax(SILENCE_SECONDS, 10 * pipeline->longest))
        return;
    const ChildProcess *blocked = children_last_with_unread_input(&pipeline->children);
    fprintf(stderr, "couple: warning: --loop has been silent for %.0f s", silence);
    if (blocked)
        fprintf(stderr, ", and `%s` has not read its input", blocked->command);
    fputs(". A large case may need that long; if not, check that each stage flushes after each frame\n",
          stderr);
    pipeline->warned = true;
}

/* Waits until the tail can be read or, if `writing`, the head can be written. Returns false if a process has
 * ended or a signal has arrived. */
static bool wait_for_pipe(Pipeline *pipeline, bool writing)
{
    struct pollfd ends[] = {{pipeline->children.tail, POLLIN, 0}, {pipeline->children.head, POLLOUT, 0}};
    while (poll(ends, writing ? 2 : 1, POLL_MS) <= 0) {
        if (interrupted() || children_first_ended(&pipeline->children))
            return false;
        warn_if_silent(pipeline);
    }
    return true;
}

/* Appends any output that is ready to the `early` buffer. Returns false if the output has been closed. */
static bool read_early(Pipeline *pipeline)
{
    if (pipeline->early_capacity < pipeline->early_size + BLOCK) {
        pipeline->early_capacity = 2 * pipeline->early_size + BLOCK;
        pipeline->early = RESIZE(char, pipeline->early, pipeline->early_capacity);
    }
    const ssize_t got = read(pipeline->children.tail, pipeline->early + pipeline->early_size, BLOCK);
    pipeline->early_size += got > 0 ? (size_t)got : 0;
    return got > 0 || (got < 0 && errno == EAGAIN);
}

static ssize_t write_head(void *cookie, const char *data, size_t size)
{
    Pipeline *pipeline = cookie;
    for (size_t done = 0; done < size;) {
        const ssize_t put = zero_copy_write(pipeline->children.head, data + done, size - done);
        if (put > 0)
            done += (size_t)put;
        else if (errno != EAGAIN || !wait_for_pipe(pipeline, true) || !read_early(pipeline))
            return 0;
    }
    return (ssize_t)size;
}

static ssize_t read_tail(void *cookie, char *data, size_t size)
{
    Pipeline *pipeline = cookie;
    const size_t buffered = pipeline->early_size - pipeline->early_used;
    if (buffered) {
        size = size < buffered ? size : buffered;
        memcpy(data, pipeline->early + pipeline->early_used, size);
        pipeline->early_used += size;
        if (size == buffered)
            pipeline->early_size = pipeline->early_used = 0;
        return (ssize_t)size;
    }
    ssize_t got;
    while ((got = read(pipeline->children.tail, data, size)) < 0 && errno == EAGAIN)
        if (!wait_for_pipe(pipeline, false))
            return 0;
    return got;
}

Pipeline *pipeline_start(const char *command, Error *error)
{
    Pipeline *pipeline = NEW(Pipeline, 1);
    pipeline->head = fopencookie(pipeline, "w", (cookie_io_functions_t){.write = write_head});
    pipeline->tail = (Reader){.file = fopencookie(pipeline, "r", (cookie_io_functions_t){.read = read_tail}),
                              .name = "the output of --loop"};
    setvbuf(pipeline->tail.file, pipeline->buffer, _IOFBF, sizeof pipeline->buffer);
    setenv(ZERO_COPY_VARIABLE, "1", 1);
    if (children_start(&pipeline->children, command, error)) {
        pipeline->tail.takes_bare = zero_copy_mark(pipeline->children.tail);
        return pipeline;
    }
    pipeline_end(pipeline, false, error);
    return NULL;
}

/* Fills the error after the pipeline's output has ended too soon. A process closes its files a moment before
 * waitpid reports its end, so this waits for up to about a second. */
static void diagnose_closed_output(Pipeline *pipeline, Error *error)
{
    if (!interrupt_check(error))
        return;
    poll(NULL, 0, POLL_MS);
    const ChildProcess *ended = children_first_ended(&pipeline->children);
    for (int k = 0; !ended && k < 10; k++) {
        poll(NULL, 0, POLL_MS);
        ended = children_first_ended(&pipeline->children);
    }
    if (ended)
        child_describe_exit(ended, error);
    else
        error_raise(error, FAILURE_STAGE,
                    "--loop closed its output; its last stage must write frames to standard output");
}

bool pipeline_exchange(Pipeline *pipeline, const Frame *frame, Frame *back, Error *error)
{
    pipeline->began = profile_clock();
    pipeline->warned = false;
    const ReadResult result =
        frame_send(frame, zero_copy_is_marked(pipeline->children.head), pipeline->head, "--loop", error)
            ? reader_next(&pipeline->tail, back, error)
            : READ_END;
    pipeline->longest = fmax(pipeline->longest, profile_clock() - pipeline->began);
    if (result == READ_END || result == READ_CUT)
        diagnose_closed_output(pipeline, error);
    return result == READ_FRAME;
}

bool pipeline_end(Pipeline *pipeline, bool ok, Error *error)
{
    if (!pipeline)
        return ok;
    ok = children_end(&pipeline->children, ok ? EXIT_SECONDS : 0, ok ? error : NULL) && ok;
    pipeline->children.head = pipeline->children.tail = -1;
    fclose(pipeline->head);
    reader_close(&pipeline->tail);
    free(pipeline->early);
    free(pipeline);
    return ok;
}
