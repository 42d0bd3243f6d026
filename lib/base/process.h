/* How a child process ended, as a shell would report it. */
#ifndef FLOTSAM_BASE_PROCESS_H
#define FLOTSAM_BASE_PROCESS_H

#include <stdbool.h>
#include <sys/wait.h>

/* A process that a signal ended has PROCESS_SIGNALLED plus its number. */
enum { PROCESS_NOT_RUNNABLE = 126, PROCESS_NOT_FOUND = 127, PROCESS_SIGNALLED = 128 };

/* From waitpid's status. */
static inline int process_code(int status)
{
    return WIFEXITED(status) ? WEXITSTATUS(status) : PROCESS_SIGNALLED + WTERMSIG(status);
}

static inline bool process_never_started(int code)
{
    return code == PROCESS_NOT_RUNNABLE || code == PROCESS_NOT_FOUND;
}

#endif
