/* A WIDE function is compiled for AVX-512, for AVX2 and portably, and the processor's own is chosen at
 * start-up. No sum is reordered and nothing is fused, so all three give the same bits. The build defines
 * FLOTSAM_MULTIVERSION where there is that choice. */
#ifndef FLOTSAM_BASE_MULTIVERSION_H
#define FLOTSAM_BASE_MULTIVERSION_H

#include <stdlib.h>

#if defined(FLOTSAM_MULTIVERSION) && defined(__GLIBC__) && !defined(__clang__)
#define MULTIVERSIONED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define MULTIVERSIONED
#endif

/* For the parts of a WIDE function, so that they are compiled as it is, and for its dimension. */
#define INLINE static inline __attribute__((always_inline))

/* The doubles in a line of the cache. */
enum { CACHE_LINE_DOUBLES = 8 };

#endif
