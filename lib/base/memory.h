/* Allocation that never returns NULL. Running out of memory is the one failure that the library does not
 * return: it ends the process with a message and status 1. Check a size from outside before asking for it. */
#ifndef FLOTSAM_BASE_MEMORY_H
#define FLOTSAM_BASE_MEMORY_H

#include <stdlib.h>

#define NEVER_NULL __attribute__((returns_nonnull))

/* Zeroed. Release all of these with free(). */
void *memory_new(size_t count, size_t size) NEVER_NULL;
/* Keeps the contents; what it adds is not zeroed. */
void *memory_resize(void *block, size_t count, size_t size) NEVER_NULL;
void *memory_copy(const void *block, size_t count, size_t size) NEVER_NULL;

#define NEW(type, count) ((type *)memory_new((size_t)(count), sizeof(type)))
#define RESIZE(type, block, count) ((type *)memory_resize(block, (size_t)(count), sizeof(type)))
#define COPY(type, block, count) ((type *)memory_copy(block, (size_t)(count), sizeof(type)))
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

#endif
