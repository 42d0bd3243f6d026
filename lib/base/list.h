/* Arrays that grow by appending, with their capacity doubled as needed. The caller keeps the count, and frees
 * the array. */
#ifndef FLOTSAM_BASE_LIST_H
#define FLOTSAM_BASE_LIST_H

#include "base/memory.h"

/* Returns the block, reallocated if necessary to hold one more item after `count`. The capacity is not
 * stored: it is always the count rounded up to a power of two. */
static inline void *list_grow(void *block, long count, size_t size)
{
    return count & (count - 1) ? block : memory_resize(block, count ? 2 * (size_t)count : 1, size);
}

/* Appends an item and increments the count. The array must have begun as NULL, and have grown only in this
 * way. */
#define APPEND(array, count, ...)                                                                            \
    do {                                                                                                     \
        (array) = list_grow(array, count, sizeof *(array));                                                  \
        (array)[count] = __VA_ARGS__;                                                                        \
        (count)++;                                                                                           \
    } while (0)

#endif
