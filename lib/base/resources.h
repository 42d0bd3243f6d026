/* How the process uses the machine: its OpenMP and BLAS threads, and the settings of malloc. Only large loops
 * are divided among threads, and always in such a way that the result does not depend on the number of
 * threads. */
#ifndef FLOTSAM_BASE_RESOURCES_H
#define FLOTSAM_BASE_RESOURCES_H

#include <stdbool.h>

/* A loop over more cells, or more entries of a vector, than these is worth the cost of waking the threads. */
enum { THREADED_CELLS = 3000, THREADED_ENTRIES = 30000 };

/* Runs a statement for each `long` k from 0 to count - 1, on several threads if `threaded`. Otherwise it
 * opens no parallel region. OpenMP's own `if` clause does, and that system call takes longer than a small
 * mesh's loop. */
#define PARALLEL_FOR(threaded, k, count, ...)                                                                \
    do {                                                                                                     \
        if (threaded)                                                                                        \
            _Pragma("omp parallel for") for (long k = 0; k < (count); k++) __VA_ARGS__;                      \
        else                                                                                                 \
            for (long k = 0; k < (count); k++)                                                               \
                __VA_ARGS__;                                                                                 \
    } while (0)

/* Tunes malloc for a process that allocates the same arrays in every pass, and limits BLAS to one thread.
 * Call it once, at the start. */
void resources_prepare(void);
/* Falls back to one thread while other processes are using the cores, unless OMP_NUM_THREADS is set. Threads
 * that spin while waiting for one that has no core are several times slower than a single thread. Call it
 * often. */
void threads_adapt_to_load(void);
/* With true, stops OpenMP's threads and lets BLAS use the cores, for large dense work. With false, limits
 * BLAS to one thread again. */
void threads_assign_to_blas(bool to_blas);
/* Stops OpenMP's threads, which would otherwise spin for a while on cores that the next stage needs. */
void threads_pause(void);
/* Sets how many nested parallel regions may have threads, and returns the former limit. A limit of 0 holds a
 * library that chooses its own number of threads to one. */
int threads_limit_nesting(int levels);

#endif
