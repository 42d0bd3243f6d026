/* The lock is held by the process that creates a lock file beside the path, with O_EXCL. That process also
 * holds flock on the file, so that another can tell a lock in use from one that a killed process left behind.
 * If it cannot, it writes a note in the file, which is then never taken to be left behind. */
#include "base/path_lock.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <libdeflate.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum { ATTEMPT_TAKEN, ATTEMPT_REFUSED, ATTEMPT_AGAIN } LockAttempt;

/* The path's own name is cut short between UTF-8 characters, and a checksum of all of it is added. */
char *path_companion(const char *path, const char *prefix, const char *extension)
{
    enum { KEPT_BYTES = 64 };
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    int kept = (int)strnlen(name, KEPT_BYTES);
    while (kept > 0 && (name[kept] & 0xC0) == 0x80)
        kept--;
    return text_format("%.*s%s%.*s.%08x.%s", (int)(name - path), path, prefix, kept, name,
                       (unsigned)libdeflate_crc32(0, name, strlen(name)), extension);
}

/* Whether the open file has not been removed from that path. */
static bool is_still_at(int descriptor, const char *path)
{
    struct stat opened, named;
    return fstat(descriptor, &opened) == 0 && lstat(path, &named) == 0 && opened.st_dev == named.st_dev &&
           opened.st_ino == named.st_ino;
}

/* Locks a lock file that this process has just created. Another process may have found it first, and taken it
 * to be left behind. */
static LockAttempt hold_new_file(int descriptor, const char *lock_path, const char *name, Error *error)
{
    if (flock(descriptor, LOCK_EX | LOCK_NB) == 0)
        return is_still_at(descriptor, lock_path) ? ATTEMPT_TAKEN : ATTEMPT_AGAIN;
    if (errno == EWOULDBLOCK) {
        note_input(error, BEING_WRITTEN, name);
        return ATTEMPT_REFUSED;
    }
    dprintf(descriptor, "process %ld is writing %s\n", (long)getpid(), name);
    return ATTEMPT_TAKEN;
}

/* Removes an existing lock file, if it is certain that no process holds it. */
static LockAttempt remove_if_abandoned(const char *lock_path, const char *name, Error *error)
{
    const int descriptor = open(lock_path, O_RDWR | O_NOFOLLOW | O_CLOEXEC);
    if (descriptor < 0 && errno == ENOENT)
        return ATTEMPT_AGAIN;
    const bool locked = descriptor >= 0 && flock(descriptor, LOCK_EX | LOCK_NB) == 0;
    LockAttempt attempt = ATTEMPT_REFUSED;
    if (!locked && errno == EWOULDBLOCK)
        note_input(error, BEING_WRITTEN, name);
    else if (locked && (!is_still_at(descriptor, lock_path) ||
                        (lseek(descriptor, 0, SEEK_END) == 0 && unlink(lock_path) == 0)))
        attempt = ATTEMPT_AGAIN;
    else
        note_input(error,
                   BEING_WRITTEN ". Its lock cannot be tested here, so if that run was killed, remove %s",
                   name, lock_path);
    if (descriptor >= 0)
        close(descriptor);
    return attempt;
}

bool path_lock_take(PathLock *lock, const char *path, const char *name, Error *error)
{
    char *lock_path = path_companion(path, ".", "lock");
    for (LockAttempt attempt = ATTEMPT_AGAIN; attempt == ATTEMPT_AGAIN;) {
        const int descriptor = open(lock_path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor < 0 && errno != EEXIST) {
            note_input(error, "cannot write %s: %s", name, strerror(errno));
            break;
        }
        attempt = descriptor < 0 ? remove_if_abandoned(lock_path, name, error)
                                 : hold_new_file(descriptor, lock_path, name, error);
        if (attempt == ATTEMPT_TAKEN) {
            *lock = (PathLock){lock_path, descriptor};
            return true;
        }
        if (descriptor >= 0)
            close(descriptor);
    }
    free(lock_path);
    return false;
}

void path_lock_release(PathLock *lock)
{
    if (!lock->path)
        return;
    unlink(lock->path);
    close(lock->descriptor);
    free(lock->path);
    *lock = (PathLock){0};
}
