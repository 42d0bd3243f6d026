/* Writes to PATH.PID.part beside the target, so that the rename is atomic. */
#include "base/output.h"

#include "base/memory.h"
#include "base/path.h"
#include "base/text.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The temporary files that are open, for the signal handler to remove. */
static const char *volatile temporary_paths[8];

/* Replaces one entry of that list. A NULL `before` adds a path, and a NULL `after` removes one. */
static void replace_listed_path(const char *before, const char *after)
{
    for (int k = 0; k < COUNT_OF(temporary_paths); k++)
        if (temporary_paths[k] == before) {
            temporary_paths[k] = after;
            return;
        }
}

static void forget_temporary_path(Output *output)
{
    replace_listed_path(output->temporary_path, NULL);
    free(output->temporary_path);
    output->temporary_path = NULL;
}

void output_discard_on_signal(int signal_number)
{
    for (int k = 0; k < COUNT_OF(temporary_paths); k++) {
        const char *temporary_path = temporary_paths[k];
        if (temporary_path)
            unlink(temporary_path);
    }
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

/* The path of the file to replace, after following symbolic links; the caller frees it. Returns NULL for what
 * must be written in place: a device, a pipe, a dangling link, or a name for a file that is already open,
 * such as /dev/stdout. */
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
        replace_listed_path(NULL, output->temporary_path);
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
    forget_temporary_path(output);
    return true;
}

bool output_close(Output *output, bool ok, Error *error)
{
    ok = ok && (!output->file || output_commit(output, error));
    if (output->file && output->file != stdout && fclose(output->file) != 0 && ok)
        ok = fail_as(error, FAILURE_SYSTEM, "cannot write %s: %s", output->name, strerror(errno));
    if (output->temporary_path)
        unlink(output->temporary_path);
    forget_temporary_path(output);
    free(output->target);
    *output = (Output){0};
    return ok;
}
