/* Both ends of the connection to Gmsh: the server, which loads the library with dlopen and forks for each
 * job, and the client. They exchange requests and raw meshes over a pair of sockets. */
#include "gmsh/gmsh.h"

#include "base/memory.h"
#include "rawmesh/physical_groups.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <omp.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define QUOTED(word) #word
#define LIBRARY_NAME(major, minor) "libgmsh.so." QUOTED(major) "." QUOTED(minor)

/* The server's file descriptor for the socket, and the exit statuses of the server and of a job. Any other
 * status of the server is the number of the signal that killed its job. */
enum { SERVER_SOCKET = 3, EXIT_REPLIED = 100, EXIT_NO_REPLY = 101 };
/* The limits on one job's processor time and memory. */
enum { MOST_SECONDS = 900, MOST_GIBIBYTES = 8 };
/* Values of Gmsh's options General.AbortOnError and General.Verbosity. */
enum { ON_ERROR_STOP_MESHING = 1, ON_ERROR_THROW = 2, VERBOSITY_ERRORS = 1 };

static struct {
    pid_t pid, owner;
    int socket;
} server;

static bool send_bytes(int socket, const void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t count = send(socket, (const char *)data + done, size - done, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR)
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

static bool receive_bytes(int socket, void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        const ssize_t count = recv(socket, (char *)data + done, size - done, 0);
        if (count == 0 || (count < 0 && errno != EINTR))
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

/* The server is a fork of the client, so structures, and pointers to code and constants, are sent
 * unchanged. */
static bool send_request(int socket, GmshJob *job, const Frame *request)
{
    bool ok =
        send_bytes(socket, &job, sizeof job) && send_bytes(socket, &request->count, sizeof request->count);
    for (const Array *array = request->arrays; ok && array < request->arrays + request->count; array++)
        ok = send_bytes(socket, array, sizeof *array) && send_bytes(socket, array->data, array_bytes(array));
    return ok;
}

static bool receive_request(GmshJob **job, Frame *request)
{
    int count = 0;
    bool ok =
        receive_bytes(SERVER_SOCKET, job, sizeof *job) && receive_bytes(SERVER_SOCKET, &count, sizeof count);
    for (Array array; ok && count > 0; count--)
        ok = receive_bytes(SERVER_SOCKET, &array, sizeof array) &&
             receive_bytes(SERVER_SOCKET, frame_put(request, array.name, array.type, array.extent, NULL),
                           array_bytes(&array));
    return ok;
}

/* The header of a reply. The raw mesh's nodes, elements, connectivity and labels follow it. */
typedef struct {
    Error error;
    int node_count, element_count, side_count;
    long connectivity_size;
    size_t text_size;
    bool needs_smoothing;
} GmshReply;

static _Noreturn void reply_and_exit(const RawMesh *raw, const Error *error)
{
    const Mesh *labels = &raw->labels;
    const GmshReply reply = {*error,
                             raw->node_count,
                             raw->element_count,
                             labels->side_count,
                             raw->connectivity_size,
                             labels->side_count ? strlen(labels->sides) : 0,
                             raw->needs_smoothing};
    const bool sent =
        send_bytes(SERVER_SOCKET, &reply, sizeof reply) &&
        send_bytes(SERVER_SOCKET, raw->nodes, (size_t)reply.node_count * sizeof(RawNode)) &&
        send_bytes(SERVER_SOCKET, raw->elements, (size_t)reply.element_count * sizeof(RawElement)) &&
        send_bytes(SERVER_SOCKET, raw->connectivity, (size_t)reply.connectivity_size * sizeof(int)) &&
        send_bytes(SERVER_SOCKET, labels->sides, reply.text_size);
    _exit(sent ? EXIT_REPLIED : EXIT_NO_REPLY);
}

/* The capacity is rounded up to a power of two, as APPEND assumes. */
static void *receive_list(int socket, long count, size_t size, bool *ok)
{
    size_t capacity = 1;
    while (capacity < (size_t)count)
        capacity *= 2;
    void *list = memory_new(capacity, size);
    *ok = *ok && receive_bytes(socket, list, (size_t)count * size);
    return list;
}

static bool receive_reply(int socket, GmshReply *reply, RawMesh *raw)
{
    if (!receive_bytes(socket, reply, sizeof *reply))
        return false;
    bool ok = true;
    raw->nodes = receive_list(socket, raw->node_count = reply->node_count, sizeof(RawNode), &ok);
    raw->elements = receive_list(socket, raw->element_count = reply->element_count, sizeof(RawElement), &ok);
    raw->connectivity =
        receive_list(socket, raw->connectivity_size = reply->connectivity_size, sizeof(int), &ok);
    raw->needs_smoothing = reply->needs_smoothing;
    char *text = NEW(char, reply->text_size + 1);
    ok = ok && receive_bytes(socket, text, reply->text_size);
    sides_copy(&raw->labels, &(Mesh){.side_count = reply->side_count, .sides = text});
    free(text);
    return ok;
}

static _Noreturn void end_with_message(const Gmsh *gmsh, const char *message)
{
    Error error;
    error_raise(&error, gmsh->reading_script ? FAILURE_BAD_INPUT : FAILURE_MESHING, "Gmsh says: %.900s",
                message);
    reply_and_exit(&(RawMesh){0}, &error);
}

int gmsh_check(Gmsh *gmsh, int result)
{
    if (!gmsh->status)
        return result;
    char *message = NULL;
    gmsh->LoggerGetLastError(&message, &gmsh->status);
    end_with_message(gmsh, message && *message ? message : "it failed, or ran out of memory");
}

void gmsh_start_log(Gmsh *gmsh)
{
    GMSH(OptionSetNumber, "General.AbortOnError", ON_ERROR_STOP_MESHING);
    GMSH(OptionSetNumber, "General.Verbosity", VERBOSITY_ERRORS);
    GMSH_NO_ARGUMENTS(LoggerStart);
}

/* A script may silence the log, so the last error is consulted too. */
void gmsh_check_log(Gmsh *gmsh)
{
    static const char prefix[] = "Error: ";
    char **lines = NULL, *last = NULL;
    size_t count = 0;
    GMSH(LoggerGet, &lines, &count);
    for (size_t i = 0; i < count; i++)
        if (strncmp(lines[i], prefix, strlen(prefix)) == 0)
            end_with_message(gmsh, lines[i] + strlen(prefix));
    GMSH(LoggerGetLastError, &last);
    if (last && *last)
        end_with_message(gmsh, last);
    GMSH_NO_ARGUMENTS(LoggerStop);
    GMSH(OptionSetNumber, "General.AbortOnError", ON_ERROR_THROW);
}

/* Gmsh's functions change their arguments between versions, so only the version whose header was compiled can
 * be called. A plain libgmsh.so is accepted if it has that version's soname, in which case, once it is
 * loaded, dlopen finds it by that name. */
static void *open_library(Error *error)
{
    const char *name = LIBRARY_NAME(GMSH_API_VERSION_MAJOR, GMSH_API_VERSION_MINOR);
    void *library = dlopen(name, RTLD_LAZY);
    if (library)
        return library;
    char cause[512];
    snprintf(cause, sizeof cause, "%s", dlerror());
    if (!dlopen("libgmsh.so", RTLD_LAZY))
        error_raise(error, FAILURE_SYSTEM, "cannot load Gmsh: %s; install libgmsh-dev", cause);
    else if (!(library = dlopen(name, RTLD_LAZY | RTLD_NOLOAD)))
        error_raise(
            error, FAILURE_SYSTEM,
            "cannot load Gmsh: %s. The version of the installed libgmsh.so differs from %d.%d, for "
            "which flotsam was built; install that version, or run `make clean` and build flotsam again",
            cause, GMSH_API_VERSION_MAJOR, GMSH_API_VERSION_MINOR);
    return library;
}

static bool load_library(Gmsh *gmsh, Error *error)
{
    void *library = open_library(error);
    if (!library)
        return false;
    bool ok = true;
#define FIND(name) ok = ok && (*(void **)&gmsh->name = dlsym(library, "gmsh" #name));
    GMSH_FUNCTIONS(FIND)
#undef FIND
    if (!ok)
        return fail_as(error, FAILURE_SYSTEM, "cannot load Gmsh: %s; install libgmsh-dev", dlerror());
#if GMSH_SINCE(9)
    gmsh->Initialize(0, NULL, 0, 0, &gmsh->status);
#else
    gmsh->Initialize(0, NULL, 0, &gmsh->status);
#endif
    gmsh->OptionSetNumber("General.Terminal", 0, &gmsh->status);
    gmsh->OptionSetNumber("General.NumThreads", 1, &gmsh->status);
    return true;
}

static void lower_limit(int resource, rlim_t most)
{
    struct rlimit bounds;
    if (getrlimit(resource, &bounds) == 0 && bounds.rlim_cur > most)
        setrlimit(resource, &(struct rlimit){most, bounds.rlim_max});
}

/* `error` arrives already filled if the library could not be loaded, and is then the reply. */
static _Noreturn void run_job(Gmsh *gmsh, Error *error)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    lower_limit(RLIMIT_CORE, 0);
    lower_limit(RLIMIT_CPU, MOST_SECONDS);
#ifndef __SANITIZE_ADDRESS__
    lower_limit(RLIMIT_DATA, (rlim_t)MOST_GIBIBYTES << 30);
#endif
    GmshJob *job = NULL;
    Frame request = {0};
    RawMesh raw = {0};
    if (!receive_request(&job, &request))
        _exit(EXIT_NO_REPLY);
    const bool ok = error->status == STATUS_OK && job(gmsh, &request, &raw, error);
    reply_and_exit(ok ? &raw : &(RawMesh){0}, ok ? &(Error){0} : error);
}

bool gmsh_run_on_copy(Gmsh *gmsh, GmshJob *job, const Frame *request, RawMesh *raw, Error *error)
{
    *raw = (RawMesh){0};
    int ends[2];
    const pid_t pid = socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0 ? fork() : -1;
    if (pid < 0)
        return fail_as(error, FAILURE_SYSTEM, "cannot start Gmsh: %s", strerror(errno));
    if (pid == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(ends[1], SERVER_SOCKET);
        const bool ok = job(gmsh, request, raw, error);
        reply_and_exit(ok ? raw : &(RawMesh){0}, ok ? &(Error){0} : error);
    }
    close(ends[1]);
    GmshReply reply;
    const bool replied = receive_reply(ends[0], &reply, raw);
    close(ends[0]);
    waitpid(pid, NULL, 0);
    if (!replied)
        return fail_as(error, FAILURE_MESHING, "Gmsh crashed");
    *error = reply.error;
    return reply.error.status == STATUS_OK;
}

typedef struct {
    Gmsh *gmsh;
    GmshJob *job;
    const Frame *request;
    RawMesh *raw;
    Error *error;
    bool ok;
} ThreadedJob;

static void *run_threaded_job(void *data)
{
    ThreadedJob *call = data;
    omp_set_num_threads(1);
    call->ok = call->job(call->gmsh, call->request, call->raw, call->error);
    return NULL;
}

bool gmsh_run_on_empty_heap(Gmsh *gmsh, GmshJob *job, const Frame *request, RawMesh *raw, Error *error)
{
    ThreadedJob call = {gmsh, job, request, raw, error, false};
    pthread_t thread;
    const int failure = pthread_create(&thread, NULL, run_threaded_job, &call);
    if (failure)
        return fail_as(error, FAILURE_SYSTEM, "cannot start Gmsh: %s", strerror(failure));
    pthread_join(thread, NULL);
    return call.ok;
}

/* A script's Exit command calls exit(), which must not run the client's exit handlers or flush its files. */
static void exit_without_reply(void)
{
    _exit(EXIT_NO_REPLY);
}

/* The server closes all of the client's files, so that a pipe still ends when the client closes it. */
static _Noreturn void run_server(int socket)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
    signal(SIGCHLD, SIG_DFL);
    dup2(socket, SERVER_SOCKET);
    const int null_device = open("/dev/null", O_RDWR);
    for (int file = 0; file < SERVER_SOCKET; file++)
        dup2(null_device, file);
    closefrom(SERVER_SOCKET + 1);
    omp_set_num_threads(1);
    Gmsh gmsh = {.unit = 1};
    Error error = {0};
    load_library(&gmsh, &error);
    atexit(exit_without_reply);
    for (char first; recv(SERVER_SOCKET, &first, 1, MSG_PEEK) == 1;) {
        const pid_t job = fork();
        int status = 0;
        if (job == 0)
            run_job(&gmsh, &error);
        if (job < 0 || waitpid(job, &status, 0) != job)
            break;
        if (!WIFEXITED(status) || WEXITSTATUS(status) != EXIT_REPLIED)
            _exit(WIFSIGNALED(status) ? WTERMSIG(status) : EXIT_NO_REPLY);
    }
    _exit(EXIT_NO_REPLY);
}

/* Returns the signal that ended the server or its job, or EXIT_NO_REPLY. */
static int stop_server(void)
{
    int status = 0;
    close(server.socket);
    while (waitpid(server.pid, &status, 0) < 0 && errno == EINTR)
        ;
    server.pid = 0;
    return WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
}

static void stop_at_exit(void)
{
    if (server.pid && server.owner == getpid()) {
        kill(server.pid, SIGKILL);
        stop_server();
    }
}

static bool start_server(Error *error)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return fail_as(error, FAILURE_SYSTEM, "cannot start Gmsh: %s", strerror(errno));
    const pid_t pid = fork();
    if (pid == 0)
        run_server(ends[1]);
    const int failure = errno;
    close(ends[1]);
    if (pid < 0) {
        close(ends[0]);
        return fail_as(error, FAILURE_SYSTEM, "cannot start Gmsh: %s", strerror(failure));
    }
    if (!server.owner)
        atexit(stop_at_exit);
    server.pid = pid;
    server.owner = getpid();
    server.socket = ends[0];
    return true;
}

bool gmsh_run(GmshJob *job, const Frame *request, RawMesh *raw, Error *error)
{
    *raw = (RawMesh){0};
    if ((!server.pid || server.owner != getpid()) && !start_server(error))
        return false;
    GmshReply reply;
    if (send_request(server.socket, job, request) && receive_reply(server.socket, &reply, raw)) {
        if (reply.error.status != STATUS_OK)
            *error = reply.error;
        return reply.error.status == STATUS_OK;
    }
    const int cause = stop_server();
    if (cause == EXIT_NO_REPLY)
        return fail_input(error, "Gmsh ended before it gave a mesh; if the script has an Exit, take it out");
    if (cause == SIGINT || cause == SIGTERM)
        return fail_as(error, FAILURE_INTERRUPTED, "Gmsh was interrupted");
    if (cause == SIGXCPU)
        return fail_as(error, FAILURE_SYSTEM, "Gmsh went beyond its %d s; use larger cells", MOST_SECONDS);
    if (cause == SIGABRT || cause == SIGKILL)
        return fail_as(error, FAILURE_MESHING, "Gmsh crashed (%s), perhaps because it went beyond its %d GiB",
                       strsignal(cause), MOST_GIBIBYTES);
    return fail_as(error, FAILURE_MESHING, "Gmsh crashed (%s)", strsignal(cause));
}
