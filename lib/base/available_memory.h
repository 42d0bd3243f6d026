/* How much memory is left, so that a large allocation can be refused with a message before it is tried. */
#ifndef FLOTSAM_BASE_AVAILABLE_MEMORY_H
#define FLOTSAM_BASE_AVAILABLE_MEMORY_H

/* The bytes that the process could still allocate without swapping or passing a limit. */
double available_memory(void);

#endif
