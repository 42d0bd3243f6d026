/* Function multiversioning. A MULTIVERSIONED function is compiled for AVX-512, for AVX2 and for any
 * processor, and the best version is chosen when the program starts. No sum is reordered and no multiply-add
 * is fused, so all three give identical results. The build defines FLOTSAM_MULTIVERSION on the processors
 * that have this choice. */
#ifndef FLOTSAM_BASE_MULTIVERSION_H
#define FLOTSAM_BASE_MULTIVERSION_H

#include <stdlib.h>

#if defined(FLOTSAM_MULTIVERSION) && defined(__GLIBC__) && !defined(__clang__)
#define MULTIVERSIONED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define MULTIVERSIONED
#endif

/* Marks the functions that a MULTIVERSIONED one calls. Inlining compiles them for the same instruction set,
 * and specialises them for constant arguments such as the dimension. */
#define INLINE static inline __attribute__((always_inline))

/* The number of doubles in a cache line. */
enum { CACHE_LINE_DOUBLES = 8 };

#endif
