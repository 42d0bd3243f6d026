/* The exclusive right to write to a path, which need not exist yet, and whose file may be replaced while the
 * lock is held. Of several processes that ask at once, exactly one gets it, even on a file system without
 * flock. */
#ifndef FLOTSAM_BASE_PATH_LOCK_H
#define FLOTSAM_BASE_PATH_LOCK_H

#include "base/error.h"

/* The message for a file that another process is writing. It takes the file's name. */
#define BEING_WRITTEN "%s is being written by another run; wait for that to end, or name another file"

/* Initialise to {0}. */
typedef struct {
    char *path; /* of the lock file; NULL unless the lock is held */
    int descriptor;
} PathLock;

/* The path of a file that belongs to `path` and is in the same folder. Its name is short, however long
 * the other's is. The caller frees the result. */
char *path_companion(const char *path, const char *prefix, const char *extension);

/* Takes the lock, or fails at once. `name` is what messages call the path. */
bool path_lock_take(PathLock *lock, const char *path, const char *name, Error *error);
/* Accepts a lock that is not held. */
void path_lock_release(PathLock *lock);

#endif
