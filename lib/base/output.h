/* A tool's output: standard output, or a file that is written under a temporary name and renamed when it is
 * committed. A run that fails at its start therefore never destroys an earlier result. */
#ifndef FLOTSAM_BASE_OUTPUT_H
#define FLOTSAM_BASE_OUTPUT_H

#include "base/error.h"

#include <stdio.h>

typedef struct {
    FILE *file;
    const char *name;     /* for messages; borrowed */
    char *temporary_path; /* the file's path until output_commit; NULL after it, or if written in place */
    char *target;         /* the file's final path */
} Output;

/* A path of NULL or "-" means standard output. It is an error to send `binary` data to a terminal. */
bool output_open(Output *output, const char *path, bool binary, Error *error);
/* Flushes the file, and renames it to its final path. Writing may continue afterwards. */
bool output_commit(Output *output, Error *error);
/* If `ok`, commits the file; otherwise removes it, unless it was committed earlier. Returns false if `ok` is
 * false or a write failed. A zeroed Output is accepted. */
bool output_close(Output *output, bool ok, Error *error);

/* A signal handler: removes the files that have not been committed, and ends the process by the same
 * signal. */
void output_discard_on_signal(int signal_number);

#endif
