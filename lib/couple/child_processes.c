/* Splits the pipeline into its commands and starts each with posix_spawn, so that a failure can name the
 * command that caused it. */
#include "couple/child_processes.h"

#include "base/memory.h"
#include "base/process.h"
#include "base/profile.h"
#include "base/text.h"
#include "couple/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { PIPE_BYTES = 1 << 20 };

static void add_command(ChildProcesses *children, const char *from, const char *to)
{
    from += strspn(from, " \t");
    while (to > from && strchr(" \t", to[-1]))
        to--;
    children->list = RESIZE(ChildProcess, children->list, children->count + 1);
    children->list[children->count++] = (ChildProcess){
        .command = text_format("%.*s", (int)(to > from ? to - from : 0), from), .input = -1, .ended = true};
}

/* The next shell operator or comment that is outside quotes and brackets, or else the end of the text. */
static const char *next_operator(const char *text)
{
    int depth = 0;
    char quote = 0, before = 0;
    for (; *text; before = *text++) {
        if (*text == '\\' && quote != '\'' && text[1])
            text++;
        else if (quote)
            quote = *text == quote ? (char)0 : quote;
        else if (strchr("'\"`", *text))
            quote = *text;
        else if (strchr("({)}", *text))
            depth += strchr("({", *text) ? 1 : -1;
        else if (!depth && strchr("|;&\n#", *text) && before != '>' && before != '<')
            break;
    }
    return text;
}

static void split_pipeline(ChildProcesses *children, const char *pipeline)
{
    const char *end = next_operator(pipeline);
    while (*end == '|' && end[1] != '|')
        end = next_operator(end + 1);
    const bool only_pipes = !*end;
    for (const char *from = pipeline;; from = end + 1) {
        end = only_pipes ? next_operator(from) : from + strlen(from);
        add_command(children, from, end);
        if (!*end)
            return;
    }
}

/* Appends this program's directory to the PATH, so that the stages installed beside it are always found. */
static void extend_path(void)
{
    char *self = realpath("/proc/self/exe", NULL), *slash = self ? strrchr(self, '/') : NULL;
    const char *before = getenv("PATH");
    if (slash) {
        char *path = text_format("%s:%.*s", before ? before : "/usr/bin:/bin", (int)(slash - self), self);
        setenv("PATH", path, 1);
        free(path);
    }
    free(self);
}

static int spawn(ChildProcess *child, int output, pid_t group)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t restored;
    sigemptyset(&restored);
    sigaddset(&restored, SIGPIPE);
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, child->input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setpgroup(&attributes, group);
    posix_spawnattr_setsigdefault(&attributes, &restored);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    char shell[] = "sh", flag[] = "-c";
    const int failure = posix_spawn(&child->id, "/bin/sh", &actions, &attributes,
                                    (char *const[]){shell, flag, child->command, NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    child->ended = failure != 0;
    return failure;
}

static bool open_pipe(int ends[2], Error *error)
{
    if (pipe2(ends, O_CLOEXEC) != 0)
        return fail_as(error, FAILURE_SYSTEM, "cannot make a pipe for --loop: %s", strerror(errno));
    fcntl(ends[0], F_SETPIPE_SZ, PIPE_BYTES); /* a larger pipe is faster, but a refusal does no harm */
    return true;
}

bool children_start(ChildProcesses *children, const char *pipeline, Error *error)
{
    *children = (ChildProcesses){.head = -1, .tail = -1};
    split_pipeline(children, pipeline);
    for (int k = 0; k < children->count; k++)
        if (!*children->list[k].command)
            return fail_input(error, "--loop has an empty stage; give a pipeline such as "
                                     "'remap | assemble | fluidstep | surfstep | bodystep'");
    int ends[2];
    if (!open_pipe(ends, error))
        return false;
    extend_path();
    children->head = ends[1];
    children->tail = ends[0];
    for (ChildProcess *child = children->list; child < children->list + children->count; child++) {
        if (!open_pipe(ends, error))
            return false;
        child->input = children->tail;
        children->tail = ends[0];
        const int failure = spawn(child, ends[1], children->list[0].id);
        close(ends[1]);
        if (failure)
            return fail_as(error, FAILURE_SYSTEM, "cannot start `%s`: %s", child->command, strerror(failure));
    }
    fcntl(children->head, F_SETFL, O_NONBLOCK);
    fcntl(children->tail, F_SETFL, O_NONBLOCK);
    return true;
}

static void close_descriptor(int *end)
{
    if (*end >= 0)
        close(*end);
    *end = -1;
}

/* Collects the status of each process that has ended. Returns the number still running. */
static int reap(ChildProcesses *children)
{
    int running = 0;
    for (ChildProcess *child = children->list; child < children->list + children->count; child++) {
        child->ended = child->ended || waitpid(child->id, &child->status, WNOHANG) != 0;
        running += !child->ended;
    }
    return running;
}

const ChildProcess *children_first_ended(ChildProcesses *children)
{
    reap(children);
    for (const ChildProcess *child = children->list; child < children->list + children->count; child++)
        if (child->ended)
            return child;
    return NULL;
}

const ChildProcess *children_last_with_unread_input(const ChildProcesses *children)
{
    for (int k = children->count - 1, unread = 0; k >= 0; k--)
        if (ioctl(children->list[k].input, FIONREAD, &unread) == 0 && unread > 0)
            return &children->list[k];
    return NULL;
}

void child_describe_exit(const ChildProcess *child, Error *error)
{
    const int code = process_code(child->status), number = code - PROCESS_SIGNALLED;
    if (process_never_started(code))
        note_input(error,
                   "the stage `%s` could not be started; check its name, the PATH, and that it is executable",
                   child->command);
    else if (number > 0 && number < NSIG)
        error_raise(error, FAILURE_STAGE, "the stage `%s` died by signal %d (%s)", child->command, number,
                    strsignal(number));
    else if (code)
        error_raise(error, code == STATUS_BAD_INPUT ? FAILURE_BAD_INPUT : FAILURE_STAGE,
                    "the stage `%s` died with status %d", child->command, code);
    else
        error_raise(error, FAILURE_STAGE,
                    "the stage `%s` ended while it was still needed; a stage must read frames until its "
                    "input ends",
                    child->command);
}

static bool wait_for_all(ChildProcesses *children, double seconds, bool interruptible)
{
    const double deadline = profile_clock() + seconds;
    while (reap(children)) {
        if (profile_clock() > deadline || (interruptible && interrupted()))
            return false;
        poll(NULL, 0, 1);
    }
    return true;
}

bool children_end(ChildProcesses *children, double timeout, Error *error)
{
    close_descriptor(&children->head);
    close_descriptor(&children->tail);
    for (int k = 0; k < children->count; k++)
        close_descriptor(&children->list[k].input);
    const bool finished = wait_for_all(children, timeout, true);
    bool ok = true;
    for (const ChildProcess *child = children->list; ok && child < children->list + children->count; child++)
        if (child->ended && child->status != 0) {
            ok = false;
            if (error)
                child_describe_exit(child, error);
        }
    const pid_t group = children->count ? children->list[0].id : 0;
    if (group > 0 && (!finished || timeout == 0)) {
        kill(-group, SIGTERM);
        wait_for_all(children, 2, false);
        /* A shell may have ended before the program that it started, so the whole group is given time to
         * end. */
        for (int k = 0; k < 50 && kill(-group, 0) == 0; k++)
            poll(NULL, 0, 10);
        kill(-group, SIGKILL);
        wait_for_all(children, 2, false);
    }
    for (int k = 0; k < children->count; k++)
        free(children->list[k].command);
    free(children->list);
    *children = (ChildProcesses){0};
    return ok;
}
