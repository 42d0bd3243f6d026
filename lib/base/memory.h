/* Allocation that never returns NULL. Running out of memory is the only failure that the library does not
 * return to its caller: it ends the process with a message and status 1. So check a size that comes from a
 * user's input before allocating it. Release every block with free(). */
#ifndef FLOTSAM_BASE_MEMORY_H
#define FLOTSAM_BASE_MEMORY_H

#include <stdlib.h>

#define NEVER_NULL __attribute__((returns_nonnull))

/* Allocates `count` items of `size` bytes, filled with zeros. */
void *memory_new(size_t count, size_t size) NEVER_NULL;
/* As realloc: keeps the contents, and does not zero what it adds. The block may be NULL. */
void *memory_resize(void *block, size_t count, size_t size) NEVER_NULL;
void *memory_copy(const void *block, size_t count, size_t size) NEVER_NULL;

#define NEW(type, count) ((type *)memory_new((size_t)(count), sizeof(type)))
#define RESIZE(type, block, count) ((type *)memory_resize(block, (size_t)(count), sizeof(type)))
#define COPY(type, block, count) ((type *)memory_copy(block, (size_t)(count), sizeof(type)))
#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

#endif
