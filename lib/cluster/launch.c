#include "cluster/launch.h"

#include "base/memory.h"
#include "base/output.h"
#include "base/process.h"
#include "base/text.h"
#include "frame/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <spawn.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Static, for the feeder may still be waiting on its input when the process ends. */
static struct {
    char *folder, *in, *out;
    int source, sink; /* the filter's own ends */
    int answers;      /* the end of `out` that is read */
    int fault;        /* errno of a failed write to the sink */
} pipes;

static bool copy(int from, int to)
{
    char block[1 << 16];
    for (ssize_t got; (got = read(from, block, sizeof block)) > 0;)
        for (ssize_t done = 0, put; done < got; done += put)
            if ((put = write(to, block + done, (size_t)(got - done))) < 0)
                return false;
    return true;
}

static void remove_names(void)
{
    unlink(pipes.in);
    unlink(pipes.out);
    rmdir(pipes.folder);
}

/* Rank 0 opens its input last, and from then on the names are not needed, however this process ends. */
static void *feed(void *unused)
{
    const int in = open(pipes.in, O_WRONLY | O_CLOEXEC);
    remove_names();
    if (in >= 0) {
        copy(pipes.source, in);
        close(in);
    }
    return unused;
}

static void *drain(void *unused)
{
    pipes.fault = copy(pipes.answers, pipes.sink) ? 0 : errno;
    close(pipes.answers);
    return unused;
}

static bool make_pipes(Error *error)
{
    const char *parent = getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp";
    pipes.folder = text_format("%s/flotsam.XXXXXX", parent);
    const bool made = mkdtemp(pipes.folder) != NULL;
    pipes.in = text_format("%s/in", pipes.folder);
    pipes.out = text_format("%s/out", pipes.folder);
    return (made && mkfifo(pipes.in, 0600) == 0 && mkfifo(pipes.out, 0600) == 0) ||
           fail_as(error, FAILURE_SYSTEM, "cannot make named pipes in %s: %s; set TMPDIR", parent,
                   strerror(errno));
}

static bool run_launcher(const char *launcher, const ClusterRequest *request, Error *error)
{
    char *script = text_format("exec </dev/null >&2; %s \"$@\"", launcher),
         *self = realpath("/proc/self/exe", NULL);
    char *solver = text_format("--solver=%s", request->solver), shell[] = "sh", flag[] = "-c", to[] = "-o";
    char *const head[] = {shell, flag, script, shell, self, pipes.in, to, pipes.out, solver};
    char **words = NEW(char *, COUNT_OF(head) + request->word_count);
    for (int k = 0; k < COUNT_OF(head) + request->word_count - 1; k++)
        words[k] = k < COUNT_OF(head) ? head[k] : request->words[1 + k - COUNT_OF(head)];
    pid_t child;
    int status = 0;
    const bool ran = posix_spawn(&child, "/bin/sh", NULL, NULL, words, environ) == 0 &&
                     waitpid(child, &status, 0) == child;
    free(words);
    free(solver);
    free(self);
    free(script);
    const int code = ran ? process_code(status) : PROCESS_NOT_RUNNABLE;
    if (code)
        error_raise(error,
                    code == STATUS_BAD_INPUT || process_never_started(code) ? FAILURE_BAD_INPUT
                                                                            : FAILURE_SYSTEM,
                    "`%s` ended with status %d", launcher, code);
    return code == 0;
}

/* `keeper` holds the answers' pipe open until the launcher has ended, whether or not rank 0 ever does. */
static bool relay(const char *launcher, const ClusterRequest *request, const char *name, Error *error)
{
    pthread_t feeder, drainer;
    pipes.answers = open(pipes.out, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    const int keeper = open(pipes.out, O_WRONLY | O_CLOEXEC);
    if (keeper < 0 || fcntl(pipes.answers, F_SETFL, 0) != 0 ||
        pthread_create(&drainer, NULL, drain, NULL) != 0 || pthread_create(&feeder, NULL, feed, NULL) != 0)
        return fail_as(error, FAILURE_SYSTEM, "cannot open the named pipes in %s", pipes.folder);
    pthread_detach(feeder);
    const bool ok = run_launcher(launcher, request, error);
    close(keeper);
    pthread_join(drainer, NULL);
    return pipes.fault ? fail_as(error, FAILURE_SYSTEM, "cannot write %s: %s", name, strerror(pipes.fault))
                       : ok;
}

bool launch_filter(const char *launcher, const ClusterRequest *request, Error *error)
{
    Reader reader = {0};
    Output output = {0};
    bool ok =
        reader_open(&reader, request->input, error) && output_open(&output, request->output, true, error);
    if (ok) {
        pipes.source = fcntl(fileno(reader.file), F_DUPFD_CLOEXEC, 0);
        pipes.sink = fileno(output.file);
        ok = make_pipes(error) && relay(launcher, request, output.name, error);
        remove_names();
    }
    reader_close(&reader);
    return output_close(&output, ok, error);
}
