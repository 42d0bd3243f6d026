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

/* Seconds: of silence before a warning; and for the stages to finish once their input has ended. */
static const double SILENCE = 10, PATIENCE = 60;
enum { GLANCE_MS = 100, BLOCK = 1 << 16 };

struct Pipeline {
    ChildProcesses children;
    FILE *head;
    Reader tail;
    char *early; /* what came back while the frame was still going out */
    size_t early_size, early_room, early_used;
    double began, longest; /* the exchange in hand, and the longest so far */
    bool warned;
    char buffer[4 * BLOCK]; /* the tail's, through which stdio reads all of a stream that is not a file */
};

static void warn_if_silent(Pipeline *pipeline)
{
    const double silence = profile_clock() - pipeline->began;
    if (pipeline->warned || silence < fmax(SILENCE, 10 * pipeline->longest))
        return;
    const ChildProcess *behind = children_last_with_unread_input(&pipeline->children);
    fprintf(stderr, "couple: warning: --loop has been silent for %.0f s", silence);
    if (behind)
        fprintf(stderr, ", and `%s` has not read its input", behind->command);
    fputs(". A large case may need that long; if not, check that each stage flushes after each frame\n",
          stderr);
    pipeline->warned = true;
}

/* Waits until the tail has something or, if `writing`, the head has room. False if that will never be. */
static bool await(Pipeline *pipeline, bool writing)
{
    struct pollfd ends[] = {{pipeline->children.tail, POLLIN, 0}, {pipeline->children.head, POLLOUT, 0}};
    while (poll(ends, writing ? 2 : 1, GLANCE_MS) <= 0) {
        if (interrupted() || children_first_ended(&pipeline->children))
            return false;
        warn_if_silent(pipeline);
    }
    return true;
}

static bool read_early(Pipeline *pipeline)
{
    if (pipeline->early_room < pipeline->early_size + BLOCK) {
        pipeline->early_room = 2 * pipeline->early_size + BLOCK;
        pipeline->early = RESIZE(char, pipeline->early, pipeline->early_room);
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
        else if (errno != EAGAIN || !await(pipeline, true) || !read_early(pipeline))
            return 0;
    }
    return (ssize_t)size;
}

static ssize_t read_tail(void *cookie, char *data, size_t size)
{
    Pipeline *pipeline = cookie;
    const size_t held = pipeline->early_size - pipeline->early_used;
    if (held) {
        size = size < held ? size : held;
        memcpy(data, pipeline->early + pipeline->early_used, size);
        pipeline->early_used += size;
        if (size == held)
            pipeline->early_size = pipeline->early_used = 0;
        return (ssize_t)size;
    }
    ssize_t got;
    while ((got = read(pipeline->children.tail, data, size)) < 0 && errno == EAGAIN)
        if (!await(pipeline, false))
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

/* A process closes its files a moment before it can be seen to have ended. */
static void find_fault(Pipeline *pipeline, Error *error)
{
    if (!interrupt_check(error))
        return;
    poll(NULL, 0, GLANCE_MS);
    const ChildProcess *ended = children_first_ended(&pipeline->children);
    for (int k = 0; !ended && k < 10; k++) {
        poll(NULL, 0, GLANCE_MS);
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
        find_fault(pipeline, error);
    return result == READ_FRAME;
}

bool pipeline_end(Pipeline *pipeline, bool ok, Error *error)
{
    if (!pipeline)
        return ok;
    ok = children_end(&pipeline->children, ok ? PATIENCE : 0, ok ? error : NULL) && ok;
    pipeline->children.head = pipeline->children.tail = -1;
    fclose(pipeline->head);
    reader_close(&pipeline->tail);
    free(pipeline->early);
    free(pipeline);
    return ok;
}
