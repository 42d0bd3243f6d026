#include "base/output.h"

#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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
    if (path && strcmp(path, "-") != 0) {
        if ((output->target = replaced_file(path)))
            output->draft = text_format("%s.%ld.part", output->target, (long)getpid());
        output->name = path;
        output->file = fopen(output->draft ? output->draft : path, "wbe");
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

bool output_keep(Output *output, Error *error)
{
    if (fflush(output->file) != 0 || ferror(output->file) ||
        (output->draft && rename(output->draft, output->target) != 0))
        return fail_compute(error, "cannot write %s: %s", output->name, strerror(errno));
    free(output->draft);
    output->draft = NULL;
    return true;
}

bool output_close(Output *output, bool ok, Error *error)
{
    ok = ok && (!output->file || output_keep(output, error));
    if (output->file && output->file != stdout && fclose(output->file) != 0 && ok)
        ok = fail_compute(error, "cannot write %s: %s", output->name, strerror(errno));
    if (output->draft)
        unlink(output->draft);
    free(output->draft);
    free(output->target);
    *output = (Output){0};
    return ok;
}
