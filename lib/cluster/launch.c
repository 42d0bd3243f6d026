/* Makes two named pipes in a temporary folder. While the launcher runs, one thread copies the input into the
 * first pipe, and another copies the second pipe to the output. */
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

/* This is static because the thread that copies the input may still be blocked when the process ends. */
static struct {
    char *folder, *in, *out; /* paths: rank 0 reads `in` and writes `out` */
    int source, sink;        /* this process's own input and output */
    int results;             /* the reading end of `out` */
    int write_error;         /* errno of a failed write to the sink */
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

/* Opening `in` waits for rank 0, which opens it after `out`. The pipes' names are then no longer needed, and
 * are removed at once so that nothing is left behind however this process ends. */
static void *copy_input(void *unused)
{
    const int in = open(pipes.in, O_WRONLY | O_CLOEXEC);
    remove_names();
    if (in >= 0) {
        copy(pipes.source, in);
        close(in);
    }
    return unused;
}

static void *copy_output(void *unused)
{
    pipes.write_error = copy(pipes.results, pipes.sink) ? 0 : errno;
    close(pipes.results);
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

/* `spare_writer` keeps `out` open for writing until the launcher has ended. The thread that reads `out`
 * therefore sees the end of the file then and only then, even if rank 0 never opens the pipe. */
static bool relay(const char *launcher, const ClusterRequest *request, const char *name, Error *error)
{
    pthread_t input_thread, output_thread;
    pipes.results = open(pipes.out, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    const int spare_writer = open(pipes.out, O_WRONLY | O_CLOEXEC);
    if (spare_writer < 0 || fcntl(pipes.results, F_SETFL, 0) != 0 ||
        pthread_create(&output_thread, NULL, copy_output, NULL) != 0 ||
        pthread_create(&input_thread, NULL, copy_input, NULL) != 0)
        return fail_as(error, FAILURE_SYSTEM, "cannot open the named pipes in %s", pipes.folder);
    pthread_detach(input_thread);
    const bool ok = run_launcher(launcher, request, error);
    close(spare_writer);
    pthread_join(output_thread, NULL);
    return pipes.write_error
               ? fail_as(error, FAILURE_SYSTEM, "cannot write %s: %s", name, strerror(pipes.write_error))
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
