/* Applies a stage to one frame, and runs it as a program that reads frames, applies it and writes them. */
#include "domain/stage.h"

#include "base/output.h"
#include "base/resources.h"
#include "base/text.h"
#include "base/zero_copy.h"
#include "frame/arrays.h"
#include "frame/stream.h"

#include <stdlib.h>

static void add_provenance(const Stage *stage, Frame *frame)
{
    const char *before = frame_text(frame, FRAME_PROVENANCE, NULL);
    char *text = text_format("%s%s %s\n", before ? before : "", stage->name, FLOTSAM_VERSION);
    frame_put_text(frame, FRAME_PROVENANCE, text);
    free(text);
}

bool stage_apply(const Stage *stage, void **cache, Domain *domain, Frame *frame, Error *error)
{
    if (frame_find(frame, FRAME_FAILURE))
        return true;
    threads_adapt_to_load();
    error->failure = FAILURE_OTHER; /* for a user's stage that fills the other fields by itself */
    if (domain_load(domain, frame, error) && stage->run(cache, domain, frame, error)) {
        add_provenance(stage, frame);
        return true;
    }
    if (error->status != STATUS_FAILED || !frame_find(frame, FRAME_RETRY))
        return false;
    char *text = text_format("%s: %s", stage->name, error->message);
    frame_put_text(frame, FRAME_FAILURE, text);
    frame_put_text(frame, FRAME_FAILURE_CODE, failure_code(error->failure));
    free(text);
    return true;
}

/* stage_apply never puts bad input in a frame, so a user's stage that gives that code counts as
 * FAILURE_OTHER. */
Failure stage_failure(const Frame *frame)
{
    const Failure failure = failure_of_code(frame_text(frame, FRAME_FAILURE_CODE, NULL));
    return failure == FAILURE_BAD_INPUT ? FAILURE_OTHER : failure;
}

typedef struct {
    Command command; /* comes first, so that a pointer to it is also a pointer to the StageCommand */
    const Stage *stage;
} StageCommand;

static bool filter_frames(const Arguments *arguments, Error *error)
{
    const Stage *stage = ((const StageCommand *)arguments_command(arguments))->stage;
    Reader reader = {0};
    Output output = {0};
    Domain domain = {0};
    Frame frame = {0};
    void *cache = NULL;
    bool ok = reader_open(&reader, arguments_operand(arguments, 0), error) &&
              output_open(&output, arguments_value(arguments, "output"), true, error);
    reader.takes_bare = ok && zero_copy_mark(fileno(reader.file));
    FILE *zero_copy = ok && output.file == stdout ? zero_copy_output() : NULL;
    for (ReadResult result = READ_FRAME; ok && result == READ_FRAME;) {
        Frame next = {0};
        result = reader_next(&reader, &next, error);
        /* With zero-copy output the pipe refers to the last frame's memory until that has been read. */
        if (zero_copy)
            zero_copy_wait_until_read();
        frame_clear(&frame);
        frame = next;
        ok = result == READ_END ||
             (result == READ_FRAME && stage_apply(stage, &cache, &domain, &frame, error));
        threads_pause();
        if (ok && result == READ_FRAME)
            ok = frame_send(&frame, zero_copy && zero_copy_is_marked(fileno(stdout)),
                            zero_copy ? zero_copy : output.file, output.name, error);
    }
    if (zero_copy)
        fclose(zero_copy);
    if (stage->release)
        stage->release(cache);
    frame_clear(&frame);
    domain_clear(&domain);
    reader_close(&reader);
    return output_close(&output, ok, error);
}

int stage_main(const Stage *stage, const char *summary, const char *example, int argc, char **argv)
{
    static const Option options[] = {{"output", 'o', "FILE", "write the frames to FILE, not standard output"},
                                     {0}};
    const StageCommand tool = {
        {.name = stage->name,
         .operands = "[FRAMES]",
         .most = 1,
         .summary = summary,
         .details = "A filter: it reads frames from FRAMES or standard input, and writes one for each.\n"
                    "Arrays that it does not know pass through.\n",
         .example = example,
         .options = options,
         .run = filter_frames},
        stage};
    return command_main(&tool.command, argc, argv);
}
