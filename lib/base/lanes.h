/* Arithmetic on several cells at once. A WIDE function is compiled for AVX-512, for AVX2 and portably, and
 * the processor's own is chosen at start-up. Lanes never mix and nothing is fused, so all three give the same
 * bits. */
#ifndef FLOTSAM_BASE_LANES_H
#define FLOTSAM_BASE_LANES_H

#include <stdlib.h>

enum { LANES = 8 };
typedef double Lanes __attribute__((vector_size(LANES * sizeof(double))));

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(FLOTSAM_PORTABLE)
#define WIDE __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define WIDE
#endif

/* For the parts of a WIDE function, so that they are compiled as it is, and for its dimension. */
#define INLINE static inline __attribute__((always_inline))

#endif
