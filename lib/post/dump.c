/* post dump: prints frames as text. It does not check what a frame holds, so it also works on one that every
 * stage refuses. */
#include "base/output.h"
#include "frame/arrays.h"
#include "post/numbers.h"
#include "post/post.h"
#include "post/run.h"
#include "post/words.h"

#include <string.h>

static void dump_text(FILE *file, const char *text)
{
    while (*text) {
        fputs("  ", file);
        for (; *text && *text != '\n'; text++)
            fputc((unsigned char)*text < ' ' && *text != '\t' ? '?' : *text, file);
        fputc('\n', file);
        text += *text != 0;
    }
}

/* Prints a line for each row of the array, with the last index varying along the line. */
static void dump_numbers(FILE *file, const Array *array)
{
    const long width = array->extent.rank > 1 ? array->extent.size[array->extent.rank - 1] : 1;
    for (long i = 0; i < extent_count(array->extent); i++) {
        const double value =
            array->type == ARRAY_REAL ? ((const double *)array->data)[i] : ((const int *)array->data)[i];
        fprintf(file, "%s%s%s", i % width ? " " : "  ", shortest_decimal(value).text,
                (i + 1) % width ? "" : "\n");
    }
}

static void dump_array(FILE *file, const Array *array, bool brief)
{
    fprintf(file, "%s %s", array->name, ARRAY_TYPE_NAMES[array->type]);
    for (int axis = 0; axis < array->extent.rank; axis++)
        fprintf(file, " %ld", array->extent.size[axis]);
    fputc('\n', file);
    if (brief)
        return;
    if (array->type == ARRAY_TEXT)
        dump_text(file, array->data);
    else
        dump_numbers(file, array);
}

typedef struct {
    const Arguments *arguments;
    Output output;
    Words wanted; /* the arrays that --array names; if none, all are printed */
    Words seen;   /* the names of the arrays in the frames read so far */
    bool brief;
} Dump;

static void note_arrays(Dump *dump, const Frame *frame)
{
    for (int i = 0; i < frame->count; i++)
        if (words_find(&dump->seen, frame->arrays[i].name) < 0)
            words_add(&dump->seen, frame->arrays[i].name, strlen(frame->arrays[i].name));
    words_read_option(&dump->wanted, dump->arguments, "array", &dump->seen);
}

static bool require_wanted(const Dump *dump, Error *error)
{
    for (int i = 0; i < dump->wanted.count; i++)
        if (words_require(&dump->seen, dump->wanted.items[i], "array", error) < 0)
            return false;
    return true;
}

static void dump_frame(const Dump *dump, const Frame *frame)
{
    fprintf(dump->output.file, "# step %d, t = %s\n", frame_integer(frame, FRAME_STEP, 0),
            shortest_decimal(frame_real(frame, FRAME_TIME, 0)).text);
    for (int i = 0; i < frame->count; i++)
        if (!dump->wanted.count || words_find(&dump->wanted, frame->arrays[i].name) >= 0)
            dump_array(dump->output.file, &frame->arrays[i], dump->brief);
}

/* An array that is asked for need only be in some of the frames. */
static bool dump_all(Dump *dump, Run *run, Error *error)
{
    while (!ferror(dump->output.file) && run_next(run)) {
        note_arrays(dump, &run->frame);
        dump_frame(dump, &run->frame);
    }
    if (run->stop.count) {
        note_arrays(dump, &run->stop);
        dump_frame(dump, &run->stop);
    }
    return run->reader.frames && (ferror(dump->output.file) || require_wanted(dump, error));
}

/* Prints the one selected frame. A frame without a mesh is chosen only if the run has no stored frame. */
static bool dump_one(Dump *dump, Run *run, Selection selection, Error *error)
{
    Frame stored = {0}, unstored = {0};
    while (run_next(run))
        selection_offer(selection, &run->frame, frame_is_stored(&run->frame) ? &stored : &unstored);
    const Frame *frame = stored.count ? &stored : &unstored;
    note_arrays(dump, frame);
    const bool ok = run->reader.frames && require_wanted(dump, error);
    if (ok)
        dump_frame(dump, frame);
    frame_clear(&stored);
    frame_clear(&unstored);
    return ok;
}

bool post_dump(const Arguments *arguments, Error *error)
{
    Run run = {.takes_mesh = true};
    Dump dump = {.arguments = arguments, .brief = arguments_count(arguments, "brief") > 0};
    Selection selection;
    const bool ok = selection_parse(arguments, &selection, error) &&
                    run_open(&run, arguments_operand(arguments, 0), error) &&
                    output_open(&dump.output, arguments_value(arguments, "output"), false, error) &&
                    (selection.all ? dump_all(&dump, &run, error) : dump_one(&dump, &run, selection, error));
    words_clear(&dump.wanted);
    words_clear(&dump.seen);
    return run_close(&run, output_close(&dump.output, ok, error), error);
}
