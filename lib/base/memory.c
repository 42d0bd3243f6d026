/* Wraps calloc and realloc, and asks the kernel to back large blocks with huge pages. */
#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

enum { PAGE = 4096, HUGE_BLOCK = 1 << 22 };

static void *checked(void *block, size_t count, size_t size)
{
    if (!block) {
        fprintf(stderr, "flotsam: out of memory, asking for %.3g GB more; use a coarser mesh\n",
                1e-9 * (double)count * (double)size);
        _Exit(1);
    }
    if (count * size >= HUGE_BLOCK) {
        /* Huge pages give fewer page faults, and faster sweeps through the block. */
        const size_t skipped = (PAGE - (uintptr_t)block % PAGE) % PAGE;
        madvise((char *)block + skipped, count * size - skipped - PAGE, MADV_HUGEPAGE);
    }
    return block;
}

void *memory_new(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size), count, size);
}

void *memory_resize(void *block, size_t count, size_t size)
{
    return checked(count > SIZE_MAX / size ? NULL : realloc(block, (count ? count : 1) * size), count, size);
}

void *memory_copy(const void *block, size_t count, size_t size)
{
    void *copy = memory_resize(NULL, count, size);
    return count ? memcpy(copy, block, count * size) : copy;
}
