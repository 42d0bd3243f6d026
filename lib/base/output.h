/* Where a tool's data goes: standard output, or a file that takes its name only once it is worth keeping,
 * so that a failed start never destroys an earlier result. */
#ifndef FLOTSAM_BASE_OUTPUT_H
#define FLOTSAM_BASE_OUTPUT_H

#include "base/error.h"

#include <stdio.h>

typedef struct {
    FILE *file;
    const char *name;     /* for messages; borrowed */
    char *temporary_path; /* the file's name until output_commit */
    char *target;         /* and its name from then on */
} Output;

/* A path of NULL or "-" is standard output. Binary data is refused a terminal. */
bool output_open(Output *output, const char *path, bool binary, Error *error);
/* Flushes, and gives the file its name. Writing may go on. */
bool output_commit(Output *output, Error *error);
/* Keeps the file if `ok`, else removes it unless it was kept before. False if !ok or if a write failed.
 * Accepts a zeroed Output. */
bool output_close(Output *output, bool ok, Error *error);

/* A signal's handler: removes the files that were never kept, and ends the process by that signal. */
void output_discard_on_signal(int signal_number);

#endif
