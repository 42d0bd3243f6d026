/* What a file's name says. Both take NULL, for a path that was not given. */
#ifndef FLOTSAM_BASE_PATH_H
#define FLOTSAM_BASE_PATH_H

#include <stdbool.h>
#include <string.h>
#include <strings.h>

/* Whether it stands for standard input or output. */
static inline bool path_is_standard(const char *path)
{
    return !path || strcmp(path, "-") == 0;
}

/* In any letter case. The extension has no dot. */
static inline bool path_has_extension(const char *path, const char *extension)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    return dot && strcasecmp(dot + 1, extension) == 0;
}

#endif
