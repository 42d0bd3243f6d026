#include "base/output.h"

#include "base/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool output_open(Output *output, const char *path, bool binary, Error *error)
{
    *output = (Output){stdout, "standard output", NULL};
    if (path && strcmp(path, "-") != 0) {
        struct stat status;
        /* A device, a pipe or a link must be written through, not replaced. */
        if (lstat(path, &status) != 0 || S_ISREG(status.st_mode))
            output->draft = text_format("%s.%ld.part", path, (long)getpid());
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
        (output->draft && rename(output->draft, output->name) != 0))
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
    *output = (Output){0};
    return ok;
}
