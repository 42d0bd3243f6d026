/* Tests on a file's path. Both accept NULL, for a path that was not given. */
#ifndef FLOTSAM_BASE_PATH_H
#define FLOTSAM_BASE_PATH_H

#include <stdbool.h>
#include <string.h>
#include <strings.h>

/* Whether the path stands for standard input or output. */
static inline bool path_is_standard(const char *path)
{
    return !path || strcmp(path, "-") == 0;
}

/* The extension is given without its dot, and matches in any letter case. */
static inline bool path_has_extension(const char *path, const char *extension)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    return dot && strcasecmp(dot + 1, extension) == 0;
}

#endif
