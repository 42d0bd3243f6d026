/* Starts, watches and ends the processes of the shell pipeline that --loop names. They run in a process group
 * of their own, so that one signal reaches them all. */
#ifndef FLOTSAM_COUPLE_CHILD_PROCESSES_H
#define FLOTSAM_COUPLE_CHILD_PROCESSES_H

#include "base/error.h"

#include <sys/types.h>

typedef struct {
    char *command;
    pid_t id;
    int input; /* couple's copy of the descriptor from which the process reads, or -1 */
    bool ended;
    int status; /* as waitpid gives it */
} ChildProcess;

/* Initialise it to {0}. couple keeps the reading end of every pipe open, so the death of a process ends only
 * those after it, and never sends SIGPIPE to those before it. The earliest in the pipeline that has ended is
 * therefore the one at fault. */
typedef struct {
    int count;
    ChildProcess *list;
    int head, tail; /* couple writes to the head and reads from the tail, without blocking; -1 once closed */
} ChildProcesses;

/* Starts a shell for each command between the top-level `|` operators. A text with any other top-level
 * operator, such as `;` or `&&`, goes whole to one shell. Call children_end even after a failure. */
bool children_start(ChildProcesses *children, const char *pipeline, Error *error);
/* The earliest process in the pipeline that has ended, or NULL. */
const ChildProcess *children_first_ended(ChildProcesses *children);
/* The last process in the pipeline that has unread input waiting, or NULL. */
const ChildProcess *children_last_with_unread_input(const ChildProcesses *children);
/* Fills the error with the reason why this process ended. */
void child_describe_exit(const ChildProcess *child, Error *error);

/* Closes the pipes, waits up to `timeout` seconds for the processes to end, and then kills any that remain.
 * Returns false if a process failed by itself, and then fills the error unless that is NULL. */
bool children_end(ChildProcesses *children, double timeout, Error *error);

#endif
