/* post dump: frames as text. It asks nothing of a frame, so it serves for one that no stage accepts. */
#include "base/output.h"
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

/* A line for each run of the last index. */
static void dump_numbers(FILE *file, const Array *array)
{
    const long width = array->extent.rank > 1 ? array->extent.size[array->extent.rank - 1] : 1;
    for (long i = 0; i < extent_count(array->extent); i++) {
        const double value =
            array->type == ARRAY_REAL ? ((const double *)array->data)[i] : ((const int *)array->data)[i];
        fprintf(file, "%s%s%s", i % width ? " " : "  ", digits_of(value).text, (i + 1) % width ? "" : "\n");
    }
}

static void dump_array(FILE *file, const Array *array, bool brief)
{
    static const char *const TYPES[] = {[ARRAY_REAL] = "f8", [ARRAY_INTEGER] = "i4", [ARRAY_TEXT] = "u1"};
    fprintf(file, "%s %s", array->name, TYPES[array->type]);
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

static bool dump_frame(FILE *file, const Frame *frame, const Arguments *arguments, Error *error)
{
    Words wanted = words_of_option(arguments, "array"), names = {0};
    for (int i = 0; i < frame->count; i++)
        words_add(&names, frame->arrays[i].name, strlen(frame->arrays[i].name));
    bool ok = true;
    for (int i = 0; ok && i < wanted.count && !arguments_count(arguments, "all"); i++)
        ok = words_require(&names, wanted.items[i], "array", error) >= 0;
    if (ok)
        fprintf(file, "# step %d, t = %s\n", frame_integer(frame, "step", 0),
                digits_of(frame_real(frame, "time", 0)).text);
    for (int i = 0; ok && i < frame->count; i++)
        if (!wanted.count || words_find(&wanted, frame->arrays[i].name) >= 0)
            dump_array(file, &frame->arrays[i], arguments_count(arguments, "brief") > 0);
    words_clear(&wanted);
    words_clear(&names);
    return ok;
}

bool post_dump(const Arguments *arguments, Error *error)
{
    Run run = {.takes_mesh = true};
    Output output = {0};
    Frame stored = {0}, thinned = {0};
    Selection selection;
    bool ok = selection_parse(arguments, &selection, error) &&
              run_open(&run, arguments_operand(arguments, 0), error) &&
              output_open(&output, arguments_value(arguments, "output"), false, error);
    while (ok && !ferror(output.file) && run_next(&run))
        if (selection.all)
            ok = dump_frame(output.file, &run.frame, arguments, error);
        else
            selection_offer(selection, &run.frame, frame_is_stored(&run.frame) ? &stored : &thinned);
    ok = ok && run.reader.frames &&
         (selection.all || dump_frame(output.file, stored.count ? &stored : &thinned, arguments, error));
    frame_clear(&stored);
    frame_clear(&thinned);
    return run_close(&run, output_close(&output, ok, error), error);
}
