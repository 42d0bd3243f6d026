#include "base/output.h"

#include "base/memory.h"
#include "base/path.h"
#include "base/text.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The drafts that are open, for a signal's handler to remove. */
static const char *volatile drafts[8];

static void swap_draft(const char *before, const char *after)
{
    for (int k = 0; k < COUNT_OF(drafts); k++)
        if (drafts[k] == before) {
            drafts[k] = after;
            return;
        }
}

static void forget_draft(Output *output)
{
    swap_draft(output->temporary_path, NULL);
    free(output->temporary_path);
    output->temporary_path = NULL;
}

void output_discard_on_signal(int signal_number)
{
    for (int k = 0; k < COUNT_OF(drafts); k++) {
        const char *temporary_path = drafts[k];
        if (temporary_path)
            unlink(temporary_path);
    }
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

/* The file that a draft is to replace, at the end of any links. NULL for what must be written through: a
 * device, a pipe, a link to nothing, or a name for a file that is open already, such as /dev/stdout. */
static char *replaced_file(const char *path)
{
    struct stat status;
    if (lstat(path, &status) != 0 || S_ISREG(status.st_mode))
        return text_format("%s", path);
    if (strncmp(path, "/dev/", 5) == 0 || strncmp(path, "/proc/", 6) == 0)
        return NULL;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) ? realpath(path, NULL) : NULL;
}

bool output_open(Output *output, const char *path, bool binary, Error *error)
{
    *output = (Output){.file = stdout, .name = "standard output"};
    if (!path_is_standard(path)) {
        if ((output->target = replaced_file(path)))
            output->temporary_path = text_format("%s.%ld.part", output->target, (long)getpid());
        swap_draft(NULL, output->temporary_path);
        output->name = path;
        output->file = fopen(output->temporary_path ? output->temporary_path : path, "wbe");
    }
    if (!output->file)
        note_input(error, "cannot write %s: %s", output->name, strerror(errno));
    else if (binary && isatty(fileno(output->file)))
        note_input(error, "the output is binary, and %s is a terminal; pipe it on, or give -o FILE",
                   output->name);
    else
        return true;
    return output_close(output, false, error);
}

bool output_commit(Output *output, Error *error)
{
    if (fflush(output->file) != 0 || ferror(output->file) ||
        (output->temporary_path && rename(output->temporary_path, output->target) != 0))
        return fail_as(error, FAILURE_SYSTEM, "cannot write %s: %s", output->name, strerror(errno));
    forget_draft(output);
    return true;
}

bool output_close(Output *output, bool ok, Error *error)
{
    ok = ok && (!output->file || output_commit(output, error));
    if (output->file && output->file != stdout && fclose(output->file) != 0 && ok)
        ok = fail_as(error, FAILURE_SYSTEM, "cannot write %s: %s", output->name, strerror(errno));
    if (output->temporary_path)
        unlink(output->temporary_path);
    forget_draft(output);
    free(output->target);
    *output = (Output){0};
    return ok;
}
