/* The process's share of the machine. Work is shared among OpenMP's threads only where it is large, and
 * always so that the answer does not depend on how many there are. */
#ifndef FLOTSAM_BASE_RESOURCES_H
#define FLOTSAM_BASE_RESOURCES_H

#include <stdbool.h>

/* From these many cells, or entries of a vector, threads repay waking them. */
enum { THREADED_CELLS = 3000, THREADED_ENTRIES = 30000 };

/* Sets up the allocator and BLAS for a process that makes many passes. */
void resources_prepare(void);
/* Keeps to one thread while other work is taking the cores, unless OMP_NUM_THREADS is set: threads that spin
 * for one that has no core are several times slower than none. Call it often. */
void threads_adapt_to_load(void);
/* BLAS keeps to one thread, but for large dense work, during which OpenMP's threads are stopped. */
void threads_assign_to_blas(bool to_blas);
/* Stops OpenMP's threads, which would spin for a while on cores that the next stage needs. */
void threads_pause(void);

#endif
