/* Writes to NAME.CHECKSUM.part beside the target, so that the rename is atomic. */
#include "base/output.h"

#include "base/memory.h"
#include "base/path.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

/* The temporary files and the lock files that are open, for the signal handler to remove. */
static const char *volatile temporary_paths[8];

/* Replaces one entry of that list. A NULL `before` adds a path, and a NULL `after` removes one. */
static void replace_listed_path(const char *before, const char *after)
{
    for (int k = 0; k < COUNT_OF(temporary_paths); k++)
        if (temporary_paths[k] == before) {
            temporary_paths[k] = after;
            return;
        }
}

static void forget_temporary_path(Output *output)
{
    replace_listed_path(output->temporary_path, NULL);
    free(output->temporary_path);
    output->temporary_path = NULL;
}

void output_discard_on_signal(int signal_number)
{
    /* In reverse, so that a lock outlasts the temporary file that it protects. */
    for (int k = COUNT_OF(temporary_paths) - 1; k >= 0; k--) {
        const char *temporary_path = temporary_paths[k];
        if (temporary_path)
            unlink(temporary_path);
    }
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

/* The path that a symbolic link holds, as seen from the working folder, or NULL. The caller frees it. */
static char *link_destination(const char *link)
{
    char destination[PATH_MAX];
    const ssize_t length = readlink(link, destination, sizeof destination);
    if (length <= 0)
        return NULL;
    const char *slash = *destination == '/' ? NULL : strrchr(link, '/');
    return text_format("%.*s%.*s", slash ? (int)(slash + 1 - link) : 0, link, (int)length, destination);
}

/* The path of the file to create or replace, after following symbolic links; the caller frees it. Returns
 * NULL for what must be written in place: a device, a pipe, or a name for a file that is already open, such
 * as /dev/stdout. It also does so for an impossible path, so that opening it gives the reason. */
static char *replaced_file(const char *path)
{
    struct stat status;
    if (!*path || (stat(path, &status) == 0 ? !S_ISREG(status.st_mode) : errno != ENOENT))
        return NULL;
    char *target = text_format("%s", path);
    while (target && lstat(target, &status) == 0 && S_ISLNK(status.st_mode)) {
        const bool is_open_file = strncmp(target, "/dev/", 5) == 0 || strncmp(target, "/proc/", 6) == 0;
        char *next = is_open_file ? NULL : link_destination(target);
        free(target);
        target = next;
    }
    return target;
}

/* Gives a new file the owner, group, mode and access control list of an old one, as far as this user may. If
 * the group cannot be kept, the new group gets no more rights than everyone has. */
static void copy_permissions(const char *old_path, const struct stat *old, int descriptor)
{
    static const char ACCESS_LIST[] = "system.posix_acl_access";
    const bool same_group =
        fchown(descriptor, old->st_uid, old->st_gid) == 0 || fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
    char list[BUFSIZ];
    const ssize_t size = getxattr(old_path, ACCESS_LIST, list, sizeof list);
    if (size > 0)
        fsetxattr(descriptor, ACCESS_LIST, list, (size_t)size, 0);
    else
        fremovexattr(descriptor, ACCESS_LIST);
    fchmod(descriptor, old->st_mode & (same_group ? 0777 : 0707 | (old->st_mode & S_IRWXO) << 3));
}

/* Creates the file that will replace the target. Returns NULL, with errno set, if it cannot, or if the target
 * is write-protected. The lock is held, so any file that has the temporary name was left by a killed process.
 */
static FILE *create_temporary(Output *output)
{
    struct stat old;
    const bool replaces = stat(output->target, &old) == 0;
    if (replaces && access(output->target, W_OK) != 0)
        return NULL;
    output->temporary_path = path_companion(output->target, "", "part");
    replace_listed_path(NULL, output->temporary_path);
    unlink(output->temporary_path);
    const int descriptor =
        open(output->temporary_path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, replaces ? 0600 : 0666);
    if (descriptor < 0)
        return NULL;
    if (replaces)
        copy_permissions(output->target, &old, descriptor);
    return fdopen(descriptor, "wb");
}

static bool is_in_read_only_folder(const char *path)
{
    char *copy = text_format("%s", path);
    const bool read_only = access(dirname(copy), W_OK) != 0;
    free(copy);
    return read_only;
}

/* Opens the file at output->name, which is locked first unless it is a device or a pipe. */
static bool open_named_file(Output *output, bool keep_contents, Error *error)
{
    output->target = replaced_file(output->name);
    /* In a read-only folder no lock file can be made, but neither can an existing file be replaced. */
    if (output->target && !(keep_contents && is_in_read_only_folder(output->target))) {
        if (!path_lock_take(&output->lock, output->target, output->name, error))
            return false;
        replace_listed_path(NULL, output->lock.path);
    }
    if (keep_contents && access(output->name, F_OK) == 0)
        output->file = fopen(output->name, "r+be");
    else
        output->file = output->target ? create_temporary(output) : fopen(output->name, "wbe");
    return output->file || fail_input(error, "cannot write %s: %s", output->name, strerror(errno));
}

bool output_open(Output *output, const char *path, bool binary, Error *error)
{
    const bool standard = path_is_standard(path);
    *output = standard ? (Output){.file = stdout, .name = "standard output"} : (Output){.name = path};
    bool ok = standard || open_named_file(output, false, error);
    if (ok && binary && isatty(fileno(output->file)))
        ok = fail_input(error, "the output is binary, and %s is a terminal; pipe it on, or give -o FILE",
                        output->name);
    return ok || output_close(output, false, error);
}

bool output_reopen(Output *output, const char *path, Error *error)
{
    *output = (Output){.name = path};
    return open_named_file(output, true, error) || output_close(output, false, error);
}

bool output_commit(Output *output, Error *error)
{
    if (fflush(output->file) != 0 || ferror(output->file) ||
        (output->temporary_path && rename(output->temporary_path, output->target) != 0))
        return fail_as(error, FAILURE_SYSTEM, "cannot write %s: %s", output->name, strerror(errno));
    forget_temporary_path(output);
    return true;
}

bool output_close(Output *output, bool ok, Error *error)
{
    ok = ok && (!output->file || output_commit(output, error));
    if (output->file && output->file != stdout && fclose(output->file) != 0 && ok)
        ok = fail_as(error, FAILURE_SYSTEM, "cannot write %s: %s", output->name, strerror(errno));
    if (output->temporary_path)
        unlink(output->temporary_path);
    forget_temporary_path(output);
    replace_listed_path(output->lock.path, NULL);
    path_lock_release(&output->lock);
    free(output->target);
    *output = (Output){0};
    return ok;
}
