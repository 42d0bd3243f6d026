/* The exit code of a child process, as a shell would report it. */
#ifndef FLOTSAM_BASE_PROCESS_H
#define FLOTSAM_BASE_PROCESS_H

#include <stdbool.h>
#include <sys/wait.h>

/* The code of a process that was ended by a signal is PROCESS_SIGNALLED plus the signal's number. */
enum { PROCESS_NOT_RUNNABLE = 126, PROCESS_NOT_FOUND = 127, PROCESS_SIGNALLED = 128 };

/* The exit code, from the status that waitpid gave. */
static inline int process_code(int status)
{
    return WIFEXITED(status) ? WEXITSTATUS(status) : PROCESS_SIGNALLED + WTERMSIG(status);
}

static inline bool process_never_started(int code)
{
    return code == PROCESS_NOT_RUNNABLE || code == PROCESS_NOT_FOUND;
}

#endif
