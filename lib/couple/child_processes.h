/* The processes of a shell pipeline, in a process group of their own. */
#ifndef FLOTSAM_COUPLE_CHILD_PROCESSES_H
#define FLOTSAM_COUPLE_CHILD_PROCESSES_H

#include "base/error.h"

#include <sys/types.h>

typedef struct {
    char *command;
    pid_t id;
    int input; /* our copy of the end that it reads, or -1 */
    bool ended;
    int status; /* as waitpid gives it */
} ChildProcess;

/* Start from {0}. We hold each pipe open, so a process that dies takes only those after it along, and the
 * first to have ended is the one at fault. */
typedef struct {
    int count;
    ChildProcess *list;
    int head, tail; /* our ends, which do not block; -1 once closed */
} ChildProcesses;

/* Each part between top-level bars goes to a shell of its own. A text that is more than a plain pipeline is
 * one part. */
bool children_start(ChildProcesses *children, const char *pipeline, Error *error);
/* The first in the pipeline that has ended, or NULL. */
const ChildProcess *children_first_ended(ChildProcesses *children);
/* The last that has left input unread, or NULL. */
const ChildProcess *children_last_with_unread_input(const ChildProcesses *children);
/* Sets the error to say how that one ended. */
void child_describe_exit(const ChildProcess *child, Error *error);

/* Closes the head, waits this long for all to end, and then stops any that have not. False, with the error
 * set if it is not NULL, if one ended badly by itself. */
bool children_end(ChildProcesses *children, double patience, Error *error);

#endif
