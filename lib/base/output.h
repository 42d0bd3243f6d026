/* A tool's output: standard output, or a file that is written under a temporary name and renamed when it is
 * committed. A run that fails at its start therefore never destroys an earlier result. The new file has the
 * permissions of the one that it replaces. While an Output is open, no other process can open one with the
 * same path. */
#ifndef FLOTSAM_BASE_OUTPUT_H
#define FLOTSAM_BASE_OUTPUT_H

#include "base/path_lock.h"

#include <stdio.h>

typedef struct {
    FILE *file;
    const char *name;     /* for messages; borrowed */
    char *temporary_path; /* the file's path until output_commit; NULL after it, or if written in place */
    char *target;         /* the file's final path */
    PathLock lock;        /* on the target */
} Output;

/* A path of NULL or "-" means standard output. It is an error to send `binary` data to a terminal. */
bool output_open(Output *output, const char *path, bool binary, Error *error);
/* Opens an existing file in place, for reading and writing. If there is none, does what output_open does. In
 * a read-only folder the path is not locked, and the caller must lock the file. */
bool output_reopen(Output *output, const char *path, Error *error);
/* Flushes the file, and renames it to its final path. Writing may continue afterwards. */
bool output_commit(Output *output, Error *error);
/* If `ok`, commits the file; otherwise removes it, unless it was committed earlier. Returns false if `ok` is
 * false or a write failed. A zeroed Output is accepted. */
bool output_close(Output *output, bool ok, Error *error);

/* A signal handler: removes the locks and the files that have not been committed, and ends the process by the
 * same signal. */
void output_discard_on_signal(int signal_number);

#endif
