/* Arrays that grow at their end. */
#ifndef FLOTSAM_BASE_LIST_H
#define FLOTSAM_BASE_LIST_H

#include "base/memory.h"

/* The block, with room for one item after `count`. Its capacity is implied: the next power of two. */
static inline void *list_grow(void *block, long count, size_t size)
{
    return count & (count - 1) ? block : memory_resize(block, count ? 2 * (size_t)count : 1, size);
}

/* Appends to an array that began as NULL and has only grown this way. */
#define APPEND(array, count, ...)                                                                            \
    do {                                                                                                     \
        (array) = list_grow(array, count, sizeof *(array));                                                  \
        (array)[count] = __VA_ARGS__;                                                                        \
        (count)++;                                                                                           \
    } while (0)

#endif
